"""Building a warehouse: from source files to checked issues, and from those to the file."""
