"""From scenarios to a section: its pieces, its years and its tables."""
