"""Random fields along a line: their kernel, kriging, and distributions given the readings."""
