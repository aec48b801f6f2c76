"""What a surveyed site is written as: the files of its study, and its plan view."""
