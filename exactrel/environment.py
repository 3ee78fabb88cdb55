"""What the command sets in its own environment, and keeps from the programs that it tests."""

import os

_BLAS_THREADS = "OPENBLAS_NUM_THREADS"
_set_here: set[str] = set()


def spare_blas_threads() -> None:
    """NumPy would start one for each core. They find next to no work in exact numbers, but each
    spins for a tenth of a second and reserves tens of megabytes."""
    if _BLAS_THREADS not in os.environ:
        os.environ[_BLAS_THREADS] = "1"
        _set_here.add(_BLAS_THREADS)


def users_environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in _set_here}
