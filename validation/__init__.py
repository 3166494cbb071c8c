"""Records of text in, checked rows and findings out."""
