"""What a maker offers and publishes: its sizes, its product list, the load table and the catalogue."""
