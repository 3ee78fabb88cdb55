"""python -m benchmarks.front_plot FILE: slz-15's proven front, and what its paper's method finds.

It takes some minutes.
"""

import sys
from collections.abc import Iterable

import exactrel
from benchmarks.design import ENDS, RUNS, SEEDS
from exactrel.design.allocation import Allocation, dominates
from exactrel.design.optimize import evolved
from exactrel.formats.casebook_file import shipped_casebooks
from exactrel.output.plots import Points, check_plot, write_plot

METHOD = "co-sp-nsga2"


def points(designs: Iterable[Allocation]) -> Points:
    return sorted({(it.values[ENDS[0]].lower, it.values[ENDS[1]].lower) for it in designs})


def main(path: str) -> None:
    check_plot(path)
    model = exactrel.load(shipped_casebooks()["sun"] / "slz-15.toml")
    limits = exactrel.Limits(seconds=3600)
    front = exactrel.optimize(model, limits=limits)
    if not front.optimal:
        raise SystemExit(front.limit)
    runs = [evolved(model, METHOD, RUNS["slz-15"][METHOD], limits, seed)[0] for seed in SEEDS]
    found = [each for run in runs for each in run]
    best = points(it for it in found if not any(dominates(other, it, ENDS) for other in found))
    exact = points(front.designs)
    print(f"the front has {len(exact)} points")
    print(f"{METHOD} keeps {len(best)}, of which {len(set(best) & set(exact))} are on the front")
    series = {"the proven front": exact, f"co-SP-NSGA-II, the best of {len(SEEDS)} runs": best}
    labels = "reliability in the worst case", "reliability in the best case"
    write_plot(path, "The Pareto front of slz-15", labels, series, joined=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
