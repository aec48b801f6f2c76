"""Results as figures and as tables in a notebook."""
