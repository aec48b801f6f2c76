"""The rows of every table. `frames.py` lists them by name."""
