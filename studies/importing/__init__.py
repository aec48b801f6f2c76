"""Studies from the projects of other tools."""
