"""From a study file to a validated, immutable study."""
