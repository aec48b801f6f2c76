"""GIS layers as shapes and lines on one plane in metres. Nothing here knows of a study."""
