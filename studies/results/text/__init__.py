"""Results in words: the verdict, the warnings, the advice, and how numbers are shown."""
