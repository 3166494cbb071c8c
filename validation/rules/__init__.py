"""Rules: small functions that repair or doubt values, each by adding findings to them."""
