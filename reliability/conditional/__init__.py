"""Failure probabilities given something: a load, a survival, a measurement, a design."""
