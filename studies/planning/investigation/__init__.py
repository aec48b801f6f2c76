"""Which tests to make where, and what they are expected to save on the works."""
