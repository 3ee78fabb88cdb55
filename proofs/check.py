"""Check a certificate: python proofs/check.py MODEL CERTIFICATE [MORE.xml ...]

The checker is the package `checker` beside this file. `exactrel checker` prints it as one file.
"""

import sys
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    print("check.py needs Python 3.11 or later", file=sys.stderr)
    sys.exit(2)

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
    from proofs.checker.command import run

    run()
