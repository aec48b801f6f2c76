"""Each section's chance to hold, tabulated over what the whole stretch shares.

That is the flood's peak and the two model factors. Given those, the sections' tables multiply.
"""
