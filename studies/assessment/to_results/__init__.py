"""Turning the calculations of scenarios and sections into stored results."""
