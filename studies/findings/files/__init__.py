"""Kinds of finding about the files that are read: tables, water levels, maps and GIS layers."""
