"""Files of water levels: exceedance lines, hydrographs and annual maxima."""
