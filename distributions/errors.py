"""The error that this package and the engines raise on purpose."""


class ParameterError(ValueError):
    """A parameter or an option that cannot be used. Any other ValueError is a fault of ours."""
