"""Table layouts. Each module here that defines `SHAPE` is tried on every raw table."""
