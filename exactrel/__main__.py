"""The entry point."""

import gc
import io
import signal
import sys

from exactrel.cli.watch import watched
from exactrel.environment import spare_blas_threads

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def run() -> None:
    # Python's own handler would print a traceback, and wait for FLINT to finish a multiplication.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    spare_blas_threads()
    sys.exit(watched(_command))


def _command() -> int:
    # What the imports make lives to the end, so searching it for garbage only slows a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from exactrel.cli.main import main

    code = main()
    gc.freeze()
    return code


if __name__ == "__main__":
    run()
