"""Example studies. All their data are invented."""
