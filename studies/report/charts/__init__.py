"""Charts as plain data, and as SVG. `plots/figure.py` makes a matplotlib figure of one."""
