"""The rows of every table. `catalogue.py` lists them by name."""
