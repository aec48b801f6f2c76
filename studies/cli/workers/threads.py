"""The threads of the library that numpy does its linear algebra with."""

import os

# OpenBLAS comes with pip's numpy, MKL with conda's, and Accelerate with macOS.
_LIMITS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def limit_threads() -> None:
    """Ask for one thread, unless the user has chosen. It holds wherever numpy is imported later.

    Our matrices are small, so more threads would only wait for each other and crowd the workers.
    """
    for name in _LIMITS:
        os.environ.setdefault(name, "1")
