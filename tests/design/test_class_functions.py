"""Physical programming's class functions, derived apart from the package.

On each range the second derivative is a t^2 + b (t - 1)^2, and the heights and slopes at both ends
settle the rest. The thesis prints none of the three constants: see docs/design.md.
"""

from itertools import pairwise
from math import log10

import numpy as np
import pytest

import exactrel
from tests.support import ROOT

# Tian 2007, Table 7.7. The utility is negated, so that less is better.
RANGES = ([-0.99, -0.97, -0.92, -0.85, -0.75], [30, 50, 100, 150, 200])
# The utility and cost of Tables 7.8 and 7.10 by equations 7.3, 7.4 and 7.20, and of n = (7, 6, 6)
# with the versions of Table 7.10.
JOINT = (0.9734052319319175, 89.47610886735912)
REDUNDANT = (0.9721408641771115, 89.57694115817668)
SMALLER = (0.9581833774229018, 77.72524120401755)


def class_function(x, boundaries, first_height, growth):
    height = rise = first_height
    slope = 0.05 * growth * rise / (boundaries[1] - boundaries[0])
    for start, end in pairwise(boundaries):
        rise, width = rise * growth, end - start
        # The end slope at which a = 0, and that at which b = 0: between them the curve is convex.
        least, most = (4 * rise / width - slope) / 3, 4 * rise / width - 3 * slope
        end_slope = least + 0.05 * (most - least)
        if x <= end:
            values = [[t**4, (t - 1) ** 4, t, 1] for t in (0, 1, (x - start) / width)]
            slopes = [[4 * t**3, 4 * (t - 1) ** 3, 1, 0] for t in (0, 1)]
            ends = [height, height + rise, slope * width, end_slope * width]
            return values[2] @ np.linalg.solve(values[:2] + slopes, ends)
        height, slope = height + rise, end_slope
    raise ValueError(x)


def preference(design, first_height, growth):
    utility, cost = design
    pairs = zip((-utility, cost), RANGES, strict=True)
    return log10(sum(class_function(x, own, first_height, growth) for x, own in pairs) / 2)


@pytest.mark.parametrize(
    ("file", "units", "design"),
    [
        ("7-joint", "s1 = 8, s2 = 8, s3 = 7", JOINT),
        ("7-redundancy", "s1-v3 = 7, s2-v3 = 7, s3-v1 = 7", REDUNDANT),
        ("7-redundancy", "s1-v3 = 7, s2-v3 = 6, s3-v1 = 6", SMALLER),
    ],
)
def test_the_package_follows_the_derivation(saved, file, units, design):
    text = (ROOT / f"casebooks/tian/{file}.toml").read_text()
    claim = (
        f'claims = [{{ id = "f", quantity = "preference", units = {{ {units} }}, at_most = 1 }}]'
    )
    path = saved(claim + "\n" + text[text.index("[components]") :], "design.toml")
    [finding] = exactrel.audit(exactrel.load(path))
    assert float(finding.value.lower) == pytest.approx(preference(design, 0.1, 4), abs=1e-12)


def test_constants_that_give_the_printed_values_do_not_give_the_printed_design():
    joint, redundant, smaller = (preference(d, 0.011691, 11.5) for d in (JOINT, REDUNDANT, SMALLER))
    assert (round(joint, 4), round(redundant, 4)) == (-0.1581, -0.1533)
    assert smaller < redundant


@pytest.mark.parametrize("growth", [2, 3, 4, 6, 10])
def test_no_usual_growth_gives_the_printed_difference(growth):
    """The printed values differ by 0.0049 at most, and the first height does not enter that."""
    assert preference(REDUNDANT, 0.1, growth) - preference(JOINT, 0.1, growth) > 0.005
