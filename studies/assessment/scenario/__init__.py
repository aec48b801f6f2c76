"""One scenario at one place: its sample, its evidence and its probability."""
