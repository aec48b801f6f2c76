"""Charts as plain data, and drawing them as SVG or with matplotlib."""
