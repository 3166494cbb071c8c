"""The DuckDB file: loading it, its SQL, and the queries on it."""
