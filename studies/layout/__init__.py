"""A new study from GIS layers: its sections, its exit points and their lengths.

`make` shows the steps. Every other module but `request` needs the `gis` extra.
"""
