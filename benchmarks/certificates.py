"""The checker beside exactrel, as whole commands, and the size of each certificate."""

import json
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import exactrel
from benchmarks.harness import Row, Work, measure
from benchmarks.networks import grid
from benchmarks.weighted import description
from exactrel.formats.plain import plain_form

ROOT = Path(__file__).parents[1]
MOST_BYTES = 100_000


def command(*arguments: str | Path) -> Work:
    return lambda: subprocess.run([sys.executable, *arguments], capture_output=True).returncode


def rows() -> Iterator[Row]:
    described = {
        "weighted, 100": description(100),
        "binary grid, 6 x 6": plain_form(exactrel.build(grid(6, 6, [0.1, 0.9], 1))),
        "RTS-79": tomllib.loads((ROOT / "examples/ieee-rts-79.toml").read_text()),
        "lev-4a": tomllib.loads((ROOT / "casebooks/sun/lev-4a.toml").read_text()),
    }
    with TemporaryDirectory() as folder:
        model, proof = Path(folder, "model.json"), Path(folder, "certificate.json")
        for name, content in described.items():
            model.write_text(json.dumps(content))
            has_claims = "claims" in content
            certificate = exactrel.certificate(exactrel.load(model), claims=has_claims)
            size = proof.write_text(json.dumps(certificate))
            checker = measure(command, ROOT / "proofs/check.py", model, proof)
            if checker.answer != 0 or size > MOST_BYTES:
                raise SystemExit(f"the certificate of {name} is not accepted, or is too large")
            verb = "audit" if has_claims else "evaluate"
            ours = measure(command, "-m", "exactrel", verb, model)
            yield Row(f"checker, {name}, {size:,} bytes", checker, f"`{verb}`", ours)
