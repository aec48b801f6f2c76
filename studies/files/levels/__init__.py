"""Measured water levels: from an agency's file or a plain table to annual maxima."""
