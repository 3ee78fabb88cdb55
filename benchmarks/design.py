"""python -m benchmarks.design: the design methods, against proven optima. It takes some minutes."""

import time
from fractions import Fraction

import exactrel
from benchmarks.optimization import ENDS
from exactrel.analysis.solver import Options
from exactrel.analysis.study import Study
from exactrel.design.evolution.settings import Settings
from exactrel.design.optimize import evolved
from exactrel.design.optimum import Solver
from exactrel.formats.casebook_file import shipped_casebooks

SEEDS = range(5)
# Sun et al., Tables 1 and 2: the generations, and the best rates of crossover and mutation.
RUNS = {
    "lev-4a": {"co-sp-nsga2": Settings(20, 1000, 0.6, 0.4), "nsga2": Settings(20, 1000, 0.8, 0.2)},
    "slz-15": {
        "co-sp-nsga2": Settings(20, 5000, 0.7, 0.1),
        "nsga2": Settings(20, 5000, 0.7, 0.005),
    },
}


def row(name: str, method: str, values: list[Fraction], seconds: float) -> None:
    cells = name, method, *(f"{float(each):.6f}" for each in values), f"{seconds:.1f}"
    print(f"| {' | '.join(cells)} |", flush=True)


def compare(name: str) -> None:
    model = exactrel.load(shipped_casebooks()["sun"] / f"{name}.toml")
    values, times = [], []
    for end in ENDS:
        start = time.perf_counter()
        values.append(Solver(Study(model, Options())).solve((end,)).designs[0].values[end].lower)
        times.append(time.perf_counter() - start)
    row(name, "exact", values, max(times))
    for method, settings in RUNS[name].items():
        start = time.perf_counter()
        designs = [
            it
            for seed in SEEDS
            for it in evolved(model, method, settings, exactrel.Limits(), seed)[0]
        ]
        best = [
            max((each.values[end].lower for each in designs), default=Fraction(0)) for end in ENDS
        ]
        row(name, method, best, (time.perf_counter() - start) / len(SEEDS))


def main() -> None:
    print(
        "| problem | method | best worst case | best best case | seconds a run |\n"
        + "|---" * 5
        + "|"
    )
    for name in RUNS:
        compare(name)


if __name__ == "__main__":
    main()
