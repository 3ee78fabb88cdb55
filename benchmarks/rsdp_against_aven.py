"""python -m benchmarks.rsdp_against_aven: the experiment of the thesis's Tables 6.2 to 6.7.

Its conclusion is that Aven's method is the faster with 5 components, and RSDP with 15 or more,
by a factor that grows with the number of components.
"""

import time
from itertools import pairwise

import exactrel
from benchmarks.unions import description, random_vectors

SIZES = {5: (5, 10, 20, 50), 10: (5, 10, 20, 50), 15: (5, 10, 20, 30)}
SIZES |= {20: (5, 10, 15, 20), 30: (5, 8, 10), 40: (5, 8, 10)}
SEEDS = range(3)


def ratio(n: int, count: int) -> float:
    """Aven's time over RSDP's."""
    seconds = {"aven": 0.0, "rsdp": 0.0}
    for seed in SEEDS:
        model, answers = exactrel.build(description(random_vectors(n, count, seed))), set()
        for method in seconds:
            start = time.perf_counter()
            answers.add(exactrel.evaluate(model, method=method)[0].reliability.exact)
            seconds[method] += time.perf_counter() - start
        if len(answers) > 1:
            raise SystemExit(f"the methods disagree for {n} components and {count} vectors")
    return seconds["aven"] / seconds["rsdp"]


def main() -> None:
    ratios = {}
    ratio(5, 5)  # The first run pays for the imports.
    print("| components | vectors: Aven's time / RSDP's |\n|---|---|")
    for n, counts in SIZES.items():
        ratios[n] = {count: ratio(n, count) for count in counts}
        print(f"| {n} | {', '.join(f'{c}: {r:.2f}' for c, r in ratios[n].items())} |", flush=True)
    findings = {
        "Aven is faster with 5 components and 10 vectors or more": all(
            r < 1 for count, r in ratios[5].items() if count >= 10
        ),
        "RSDP is faster with 15 components or more": all(
            r > 1 for n in SIZES if n >= 15 for r in ratios[n].values()
        ),
        "its lead grows with the components, at 10 vectors": all(
            ratios[low][10] < ratios[high][10] for low, high in pairwise(SIZES)
        ),
    }
    for finding, holds in findings.items():
        print(f"{finding}: {'holds' if holds else 'does not hold'}")


if __name__ == "__main__":
    main()
