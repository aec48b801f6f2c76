"""FORM and SORM, for a batch of problems at once."""
