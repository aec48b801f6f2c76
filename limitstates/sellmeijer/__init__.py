"""The formulas that Sellmeijer and his co-authors fitted to his model."""
