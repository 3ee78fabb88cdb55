"""Under a cap on memory, a command runs in a child process, and its parent reports a sudden end.

When memory is refused, FLINT and oxidd abort and OpenBLAS exits with 1, the code of a refuted
claim. A control group has the process killed. None of these can be caught from inside.
"""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from exactrel.caps import memory_cap, process_caps

_UNDECIDED = 3
_PR_SET_PDEATHSIG = 1
_M_ARENA_MAX = -8


def watched(command: Callable[[], int]) -> int:
    """The command's exit code, or 3 if it ended without giving one."""
    if sys.platform != "linux" or (cap := memory_cap()) is None:
        return command()
    endings = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    awaited = endings | {signal.SIGCHLD}
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    parent, (reader, writer) = os.getpid(), os.pipe()
    try:
        child = os.fork()
    except OSError:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return command()
    if not child:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return _as_child(command, parent, writer)

    while not (ended := os.waitpid(child, os.WNOHANG))[0]:
        received = signal.sigwaitinfo(awaited)
        # What a terminal sends has a code above 0, and reaches the child by itself.
        if received.si_signo in endings and received.si_code <= 0:
            os.kill(child, received.si_signo)
    code = os.waitstatus_to_exitcode(ended[1])
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    if -code in endings:
        signal.raise_signal(-code)
    os.set_blocking(reader, False)
    with suppress(BlockingIOError):
        chosen = os.read(reader, 1)[0]
        return chosen if code < 0 else code
    print(
        "exactrel: the run ended early, probably for want of memory: the system allows "
        f"{cap // 10**6:,} MB. Raise that cap, or lower --max-memory so that methods stop in time",
        file=sys.stderr,
    )
    return _UNDECIDED


def _as_child(command: Callable[[], int], parent: int, pipe: int) -> int:
    """Writes the exit code to the pipe, as a sign that the command chose it."""
    with suppress(ImportError, OSError, AttributeError):
        import ctypes

        library = ctypes.CDLL(None)
        library.prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if process_caps():
            # Each thread would reserve tens of megabytes for an arena of its own.
            library.mallopt(_M_ARENA_MAX, 1)
    if os.getppid() != parent:
        return _UNDECIDED
    try:
        code = command()
    except SystemExit as stop:
        code = stop.code if isinstance(stop.code, int) else _UNDECIDED
    except (MemoryError, ImportError) as error:
        # A library that does not fit fails to load.
        print(f"exactrel: cannot start: {str(error) or 'no more memory'}", file=sys.stderr)
        return _UNDECIDED
    os.write(pipe, bytes([code]))
    return code
