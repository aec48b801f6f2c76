"""Sieve curves in tables and AGS files, and the grain sizes that follow from them."""
