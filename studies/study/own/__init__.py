"""A user's own model in a study: how it is named, how it is called, and what is checked of it."""
