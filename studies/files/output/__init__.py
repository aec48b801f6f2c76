"""The output folder, which is replaced whole or not at all."""
