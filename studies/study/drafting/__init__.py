"""Sections as the file and its tables state them, and their completion by inheritance."""
