"""What is refused or queried in a complete study, before anything is computed."""
