"""From a study file to a validated, immutable study. `load.py` shows the order."""
