"""Limits on input, far above real use, so that a wrong file is refused at once."""

FILE_BYTES = 50_000_000
STUDY_BYTES = 5_000_000
UNPACKED_WORKBOOK_BYTES = 100_000_000
RESULTS_BYTES = 1_000_000_000
ROWS = 200_000
SERIES_ROWS = 1_000_000
COLUMNS = 500
SCENARIOS = 20_000
PLACES = 50_000
READINGS = 5_000  # of one variable, or of those that are correlated
MEASURED_SCENARIOS = 100_000  # summed over the places that readings reach
EVALUATIONS = 1_000_000_000
NAME_LENGTH = 200
