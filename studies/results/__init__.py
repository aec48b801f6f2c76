"""Results: their stored form, their tables, and the difference between two."""
