"""The critical-head models beside measured heads."""
