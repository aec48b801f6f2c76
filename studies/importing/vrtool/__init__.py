"""A database of VRTOOL."""
