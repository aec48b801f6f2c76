"""Renderers. They show results and compute no probability."""
