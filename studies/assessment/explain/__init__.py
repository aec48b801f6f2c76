"""What explains a probability without changing it: indices, curves and comparisons."""
