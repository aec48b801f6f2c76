"""The report's HTML page: what each of its templates is given."""
