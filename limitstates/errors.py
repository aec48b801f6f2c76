"""The error that this package raises on purpose."""


class VariableError(ValueError):
    """A variable or an option that a model cannot use. Any other ValueError is a fault of ours."""
