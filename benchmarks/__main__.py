"""python -m benchmarks [SUITE...] [FOLDER]: prints Markdown tables, and fails on a missed target.

A folder of Open-PSA trees is run beside SCRAM.
"""

import importlib
import sys
from pathlib import Path

from benchmarks import fault_trees
from benchmarks.harness import Row

SUITES = (
    "weighted",
    "k_out_of_n",
    "unions",
    "networks",
    "lines",
    "analyses",
    "second_opinions",
    "batches",
    "over_time",
    "optimization",
    "certificates",
)


def cells(row: Row) -> list[str]:
    targets = [] if row.at_most is None else [f"≤ {row.at_most:.3g}"]
    targets += [] if row.megabytes_at_most is None else [f"≤ {row.megabytes_at_most:g} MB"]
    remarks = [] if row.meets_target else ["**missed**"]
    remarks += [] if row.agrees else ["**the answers differ**"]
    return [
        row.workload,
        f"{row.ours.seconds:.3g}",
        f"{row.ours.megabytes:.0f}",
        row.peer_name,
        f"{row.peer.seconds:.3g}",
        f"{row.ratio:.2g}" if row.ratio < 10 else f"{row.ratio:.0f}",
        ", ".join(targets + remarks),
    ]


def main(arguments: list[str]) -> int:
    folders = [Path(each) for each in arguments if each not in SUITES and Path(each).is_dir()]
    names = [each for each in arguments if Path(each) not in folders]
    if not set(names) <= set(SUITES):
        print(f"the suites are {', '.join(SUITES)}", file=sys.stderr)
        return 2
    print("| workload | exactrel, s | MB | peer | peer, s | ratio | target |\n" + "|---" * 7 + "|")
    is_well = True
    for name in names or SUITES:
        for row in importlib.import_module(f"benchmarks.{name}").rows():
            print(f"| {' | '.join(cells(row))} |", flush=True)
            is_well &= row.agrees and row.meets_target
    for folder in folders:
        is_well &= fault_trees.main(folder) == 0
    return 0 if is_well else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
