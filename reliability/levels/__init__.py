"""One weighted sample of the load at which g fails, which answers every question about it."""
