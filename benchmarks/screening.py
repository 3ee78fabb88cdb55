"""python -m benchmarks.screening: how often ordinal screening finds the optimum.

The paper assumes sums of many independent components, and a few dozen designs given beforehand.
It states nothing about how many of them are reliable enough, so that is varied here.
"""

import random
import tomllib
from collections.abc import Callable
from fractions import Fraction
from statistics import median
from typing import Any

import exactrel
from benchmarks.weighted import thousandths
from exactrel.design.screening import all_reliabilities
from exactrel.formats.casebook_file import shipped_casebooks

Description = dict[str, Any]

SEEDS = range(100)
DESIGNS = 28
# In the paper's Table 3, 9 of its 28 designs are reliable enough.
FEASIBLE = (1, 9, 14, 21)


def drawn(generator: random.Random, versions: Description, units: int, designs: int) -> list[Any]:
    draws = (generator.choices(list(versions), k=units) for _ in range(designs))
    return [{name: draw.count(name) for name in dict.fromkeys(draw)} for draw in draws]


def like_case_1(seed: int) -> Description:
    """Designs of 15 units of the paper's five versions. Its reliabilities need a demand near 20."""
    text = (shipped_casebooks()["oss"] / "case-1.toml").read_text(encoding="utf-8")
    versions = tomllib.loads(text, parse_float=str)["components"]
    return {
        "components": versions,
        "demands": {"d": {"at_least": 20}},
        "screening": {
            "at_least": "0.88",
            "designs": drawn(random.Random(seed), versions, 15, DESIGNS),
        },
    }


def dearer_is_better(seed: int, designs: int = DESIGNS) -> Description:
    """Designs of 20 units, from 8 versions of four states whose cost roughly follows their mean."""
    generator, versions = random.Random(seed), dict[str, Any]()
    for index in range(8):
        sizes = [0, *sorted(generator.sample(range(1, 101), 3))]
        shares = sorted(thousandths(generator, 4))
        mean = sum(size * share for size, share in zip(sizes, shares, strict=True))
        versions[f"v{index}"] = {
            "performance": sizes,
            "probability": [Fraction(share, 1000) for share in shares],
            "cost": Fraction(mean * generator.randint(80, 120), 10**5),
        }
    return {
        "components": versions,
        "demands": {"d": {"at_least": sum(each["cost"] for each in versions.values()) * 2 // 1}},
        "screening": {"at_least": "0.9", "designs": drawn(generator, versions, 20, designs)},
    }


def requiring(description: Description, feasible: int) -> Description:
    """With the requirement that just so many designs meet."""
    model = exactrel.build(description)
    reliabilities = sorted(all_reliabilities(model, exactrel.Limits(), exactrel.Workers()))
    screening = description["screening"] | {"at_least": reliabilities[-feasible]}
    return description | {"screening": screening}


def row(name: str, requirement: str, descriptions: list[Description]) -> None:
    models = list(map(exactrel.build, descriptions))
    # The bell class keeps 15 of 28 designs, as the paper does.
    found = [exactrel.screen(each, curve="bell") for each in models]
    by_nearest = list(map(exactrel.screen, models))
    excesses = [
        each.ordinal.values["cost"].lower / each.best.values["cost"].lower - 1
        for each in found
        if each.ordinal and each.best and each.ordinal_missed
    ]
    cells = (
        name,
        requirement,
        f"{median(each.feasible for each in found):g}",
        str(sum(each.ordinal_missed for each in found)),
        f"{float(median(excesses)):.1%}" if excesses else "",
        str(sum(each.ordinal_missed for each in by_nearest)),
        f"{median(each.subset_size for each in by_nearest):g}",
    )
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    header = ["problems", "requirement", "reliable enough", "missed, keeping 15", "dearer by"]
    header += ["missed, by the nearest curve", "which keeps"]
    print(f"| {' | '.join(header)} |\n" + "|---" * len(header) + "|")
    families: dict[str, Callable[[int], Description]] = {
        "the paper's versions": like_case_1,
        "cost follows performance": dearer_is_better,
    }
    for name, family in families.items():
        descriptions = list(map(family, SEEDS))
        row(name, descriptions[0]["screening"]["at_least"], descriptions)
        for feasible in FEASIBLE:
            row(name, f"the best {feasible}", [requiring(each, feasible) for each in descriptions])


if __name__ == "__main__":
    main()
