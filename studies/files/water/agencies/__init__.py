"""The formats in which agencies publish their gauges, one file for each."""
