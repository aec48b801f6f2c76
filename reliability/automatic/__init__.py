"""The default engine, which picks and cross-checks the others."""
