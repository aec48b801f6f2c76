"""Writing an imported project as a study with its tables."""
