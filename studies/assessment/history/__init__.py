"""What a dike survived and showed, as a likelihood. docs/probability-model.md has the rules."""
