"""What a dike survived and showed, as a likelihood.

docs/explanation/probability-model.md has the rules.
"""
