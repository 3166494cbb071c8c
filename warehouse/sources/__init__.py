"""The files that a warehouse was built from, and where they are now."""
