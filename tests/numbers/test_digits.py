from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactrel import InputError
from exactrel.numbers.digits import decimal_text, exact_text
from exactrel.numbers.rational import read_number
from exactrel.numbers.value import exactly


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (0.1, Fraction(1, 10)),
        (np.float64(0.1), Fraction(1, 10)),
        (np.int64(7), 7),
        (1 - 2**-53, Fraction("0.9999999999999999")),
        ("1/3", Fraction(1, 3)),
        ("99.5%", Fraction(199, 200)),
        ("-1e-9", Fraction(-1, 10**9)),
        (Decimal("0.12345678901234567890123"), Fraction("0.12345678901234567890123")),
    ],
)
def test_a_number_means_its_digits(written, meant):
    assert read_number(written) == meant


@pytest.mark.parametrize(
    "written", [True, None, "", ".", "1/0", "nan", float("inf"), "1,5", "1e-999999999", "1_0", [1]]
)
def test_what_is_no_number_is_refused(written):
    with pytest.raises(InputError):
        read_number(written)


@given(st.fractions(), st.integers(-60, 60), st.integers(1, 35))
def test_directed_rounding_equals_the_decimal_module(number, power, digits):
    number *= Fraction(10) ** power
    for direction, mode in (("down", ROUND_FLOOR), ("up", ROUND_CEILING)):
        expected = Context(digits, mode).divide(number.numerator, number.denominator)
        assert Decimal(decimal_text(number, digits, direction)) == expected
    assert Fraction(exact_text(number)) == number


def test_more_digits_than_python_converts():
    number = Fraction(1, 7**9000)
    assert read_number(exactly(number).to_json()["exact"]) == number
