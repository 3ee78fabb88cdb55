"""The command line."""

import io
import signal
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .certificate import Certificate, Report, check_certificate, read_certificate
from .library import THE_MODEL, Library
from .reading import Refusal, Rejection, load_document, printable, say

PROVEN = 0
REJECTED = 1
UNREADABLE = 2
INCOMPLETE = 3

USAGE = "usage: python check.py MODEL CERTIFICATE [MORE.xml ...]"


def complain(code: int, error: Exception) -> int:
    verdict = "rejected" if code == REJECTED else "cannot read the model"
    is_foreseen = isinstance(error, Refusal | Rejection)
    reason = str(error) if is_foreseen else f"{type(error).__name__}: {error}"
    print(printable(f"{verdict}: {reason}"), file=sys.stderr)
    return code


def conclude(report: Report, library: Library) -> int:
    about = " of the plain model above" if library.has_used_plain_model else ""
    say(f"Proven{about}, but not all:" if report.unchecked else f"Accepted. Proven{about}:")
    for line in report.proven:
        say(f"  {line}")
    if not report.unchecked:
        return PROVEN
    say("NOT CHECKED:")
    for line in report.unchecked:
        say(f"  {line}")
    return INCOMPLETE


def main(arguments: Sequence[str]) -> int:
    """Whatever goes wrong, foreseen or not, nothing is reported as proven."""
    if len(arguments) < 2:
        print(USAGE, file=sys.stderr)
        return UNREADABLE
    model_path, certificate_path, *more_files = [Path(argument) for argument in arguments]

    # A model that cannot be read is reported first, so a bad certificate waits for that.
    fault_of_certificate = None
    try:
        certificate = read_certificate(load_document(certificate_path, is_json=True))
    except Exception as error:
        certificate = Certificate()
        fault_of_certificate = error

    library = Library(model_path, more_files, certificate.hints, certificate.plain_models)
    try:
        model = library.model(THE_MODEL, certificate.settings)
    except Rejection as rejection:
        return complain(REJECTED, rejection)
    except Exception as error:
        return complain(UNREADABLE, error)
    if fault_of_certificate is not None:
        return complain(REJECTED, fault_of_certificate)

    try:
        report = check_certificate(certificate, model, library)
    except Exception as error:
        return complain(REJECTED, error)
    return conclude(report, library)


def run() -> None:
    sys.set_int_max_str_digits(0)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    for name in ("SIGINT", "SIGPIPE"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_DFL)
    # A diagram is as deep as there are components, and only a new thread can have a larger stack.
    sys.setrecursionlimit(50_000)
    threading.stack_size(2**27)
    sys.exit(ThreadPoolExecutor().submit(main, sys.argv[1:]).result())
