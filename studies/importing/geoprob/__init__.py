"""A project of GeoProb-Pipe."""
