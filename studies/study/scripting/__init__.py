"""Making, varying and saving a study from Python."""
