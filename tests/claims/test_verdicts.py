from fractions import Fraction

import pytest

from exactrel.claims.verdicts import compare
from exactrel.model.claim import Span
from exactrel.numbers.value import Value
from tests.support import describe, finding, two_state


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"printed": "0.8992"}, "confirmed"),
        ({"printed": "0.8993"}, "confirmed"),
        ({"printed": "0.8991"}, "refuted"),
        ({"printed": "0.9"}, "confirmed"),
        ({"printed": "0.900"}, "refuted"),
        ({"printed": "89.9%"}, "confirmed"),
        ({"printed": "8.99e-1"}, "confirmed"),
        ({"printed": "3597/4000"}, "confirmed"),
        ({"printed": "9/10"}, "refuted"),
        ({"at_least": "0.89925"}, "confirmed"),
        ({"at_least": "0.899250000000000000000000000000000000001"}, "refuted"),
        ({"at_most": "0.89925"}, "confirmed"),
        ({"at_most": "0.899249999999999999999999999999999999999"}, "refuted"),
        ({"quantity": "unreliability", "printed": "0.10075"}, "confirmed"),
        ({"quantity": "met", "states": [0], "printed": "yes"}, "refuted"),
        ({"quantity": "met", "states": [1], "printed": "yes"}, "confirmed"),
    ],
)
def test_the_digits_written_set_the_precision(claim, verdict):
    assert finding(describe(two_state(a=0.89925), at_least=1), **claim).verdict == verdict


@pytest.mark.parametrize(
    ("lowest", "highest", "verdict"),
    [
        (1, 2, "confirmed"),
        (2, None, "undecided"),
        (None, 1, "undecided"),
        (3, None, "refuted"),
        (None, 0, "refuted"),
    ],
)
def test_bounds_decide_only_what_holds_throughout(lowest, highest, verdict):
    assert compare(Value(Fraction(1), Fraction(2)), Span(lowest, highest)) == verdict
