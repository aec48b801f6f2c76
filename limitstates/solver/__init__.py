"""Sellmeijer's boil-and-slit model, solved with panels of constant gradient."""
