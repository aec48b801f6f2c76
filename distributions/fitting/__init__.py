"""Distributions estimated from measurements."""
