"""Random allocation problems with interval probabilities (Sun et al., section VI.A)."""

import random
from fractions import Fraction
from typing import Any

from exactrel.elements.performance import texts


def random_problem(subsystems: int, versions: int, seed: int) -> dict[str, Any]:
    """Versions of three states that meet eq. 41 and 42.

    The paper gives no scale for the costs and no law for the states. Here performances are drawn
    as in its Table 4, a cost is 0.01 x delta x (1 + epsilon) x the two cases' mean performances,
    and the limit buys about 200 of performance a subsystem.
    """
    generator, components, stages = random.Random(seed), {}, []
    budget = Fraction(0)

    def uniform(low: float, high: float, places: int = 3) -> Fraction:
        return Fraction(round((low + generator.random() * (high - low)) * 10**places), 10**places)

    for stage in range(1, subsystems + 1):
        delta, names = uniform(0.2, 1), [f"s{stage}-v{v}" for v in range(1, versions + 1)]
        for name in names:
            low, high = [Fraction(0)], [Fraction(0)]
            while not Fraction(85, 100) <= sum(low) <= 1 <= sum(high) <= Fraction(115, 100):
                low = [uniform(0, 0.03), uniform(0, 0.07), uniform(0.8, 0.97)]
                high = [each + uniform(0, 0.06) for each in low[:2]] + [
                    max(low[2], uniform(0.9, 1))
                ]
            best = uniform(20, 100, 0)
            performance = [0, int(best * uniform(0.4, 0.6)), int(best)]
            means = sum(
                (a + b) * amount for a, b, amount in zip(low, high, performance, strict=True)
            )
            components[name] = {
                "probability_low": texts(low),
                "probability_high": texts(high),
                "performance": texts(performance),
                "cost": texts([round(delta * (1 + uniform(0, 0.1)) * means / 100, 3)])[0],
            }
        stages.append({"choices": names, "combine": "sum", "max_units": 7})
        budget += 4 * delta
    return {
        "format": 1,
        "title": f"Random allocation problem, seed {seed}",
        "components": components,
        "demands": {
            "load": {"levels": [20, 50, 80, 100], "probability": ["0.1", "0.4", "0.3", "0.2"]}
        },
        "design": {
            "front": ["reliability_low", "reliability_high"],
            "limits": {"cost": texts([budget])[0]},
            "subsystems": stages,
        },
    }
