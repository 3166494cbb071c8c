"""Which ETA a document is, and what its text states in a set form."""
