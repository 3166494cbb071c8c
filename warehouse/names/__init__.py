"""The names of hangers: as people write them, and as the warehouse holds them."""
