"""What to measure or build next."""
