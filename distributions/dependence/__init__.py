"""Several variables together."""
