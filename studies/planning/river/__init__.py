"""Choosing works where the sections share one river, so that their hazards do not simply add."""
