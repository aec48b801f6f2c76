"""Another tool's project as it is read, in terms that all importers share."""
