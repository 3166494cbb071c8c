"""Join the rows of several printed tables into the rows of the warehouse."""
