"""Documents in, records of text out."""
