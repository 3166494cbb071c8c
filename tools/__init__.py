"""Scripts for developers: the benchmark, the starter set and generated docs."""
