"""Map files: reading their layers, and giving each section its line, by name or by chainage."""
