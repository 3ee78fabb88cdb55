"""Expressions, the [parameters] section, and times with units."""

import re
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import exactrel
from tests.support import describe, finding, result


def value_of(text, **parameters):
    unit = {"probability": [1], "performance": [text]}
    model = exactrel.build(describe({"u": unit}) | {"parameters": parameters})
    return Fraction(model.distributions["u"]["performance"][0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * 3", 7),
        ("8 / 4 / 2", 1),
        ("8 / 4 * 2", 4),
        ("8 - 4 - 2", 2),
        ("-2^2", -4),
        ("(-2)^2", 4),
        ("2^-2", "1/4"),
        ("2 ** 3 * 2", 16),
        ("(2^3)^2", 64),
        ("1 - 90%", "1/10"),
        ("0.1 + 0.2", "3/10"),
        ("1e-3*2", "1/500"),
        ("sqrt(9/4) + 8^(2/3)", "11/2"),
        ("EXP(0) + Log(1)", 1),
        ("log(exp(3))", 3),
        ("1 \N{MINUS SIGN} 0.25", "3/4"),
        ("0,95", "19/20"),
        ("2,5e-3", "1/400"),
        ("99,5 %", "199/200"),
        ("0,950", "19/20"),
    ],
)
def test_values(text, expected):
    assert value_of(text) == Fraction(expected)


def _joined(left, operator, right):
    (a, x), (b, y) = left, right
    assume(operator != "/" or y)
    value = {"+": x + y, "-": x - y, "*": x * y, "/": y and x / y}[operator]
    return f"({a} {operator} {b})", value


EXPRESSIONS = st.recursive(
    st.sampled_from([("x", Fraction(3, 7)), ("-2", Fraction(-2)), ("0.5^2", Fraction(1, 4))]),
    lambda inner: (
        st.builds(_joined, inner, st.sampled_from("+-*/"), inner)
        | inner.map(lambda each: (f"-({each[0]})", -each[1]))
        | inner.map(lambda each: (f"({each[0]})^2", each[1] ** 2))
    ),
    max_leaves=6,
)


@given(EXPRESSIONS)
def test_an_expression_has_its_value_also_after_a_claim_has_spelt_it_anew(expression):
    text, expected = expression
    assert value_of(text, x="3/7") == expected
    description = describe({"u": {"probability": [1], "performance": ["y"]}})
    description["parameters"] = {"x": "3/7", "y": 0}
    assert (
        finding(description, quantity="mean", set={"y": text}, at_least=0).value.exact == expected
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 / 0", "divides by zero"),
        ("1 / (x - 2)", "divides by 0"),
        ("0^-1", "divides by 0"),
        ("1 / (sqrt(x) - sqrt(2))", "divides by 0"),
        ("1 / (sqrt(2) * sqrt(2) - 2)", "too close to 0"),
        ("9^9^9", "tower of powers"),
        ("9^(9^(9^9))", "too many digits"),
        ("((9^999)^999)^999", "too many digits"),
        ("exp(exp(exp(exp(9))))", "too many digits"),
        ("sqrt(2)^(9^99)", "too many digits"),
        ("log(0)", "above 0"),
        ("sqrt(-1)", "only whole powers"),
        ("sqrt(2)", "not known to be rational"),
        ("2 x", r"write products with \*"),
        ("1 \N{EN DASH} x", "write a minus as -"),
        ("1 + 2)", "not opened"),
        ("(1 + 2", "not closed"),
        ("(" * 99 + "1" + ")" * 99, "nested"),
        ("expp(1)", "did you mean 'exp'"),
        ("exp(1, 2)", "takes 1 argument"),
        ("X + 1", "unknown parameter 'X'"),
        ("1,500", "could be 1.500 or 1500"),
        ("1 - 0,5", "use a decimal point"),
        ("__import__('os')", "not a number or an expression"),
    ],
    ids=lambda each: each[:30],
)
def test_refusals(text, message):
    with pytest.raises(exactrel.InputError, match=rf"components\.u\.performance.*{message}"):
        value_of(text, x=2)


def test_a_hidden_division_by_zero_among_symbols():
    unit = {"reliability": "p / ((q + 1)^2 - q^2 - 2*q - 1)"}
    with pytest.raises(exactrel.InputError, match="divides by 0"):
        exactrel.build(describe({"u": unit}))


def test_parameters_use_each_other_in_any_order():
    assert value_of("a", a="b * c", b="c + 1", c="50%") == Fraction(3, 4)


def test_a_long_chain_of_parameters():
    chain = {f"p{n}": f"p{n + 1} + 1" for n in range(3000)}
    assert value_of("p0", **chain, p3000=0) == 3000


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"a": "a"}, "cycle: a -> a"),
        ({"a": "b", "b": "1 + c", "c": "a"}, "cycle: a -> b -> c -> a"),
        ({"a": 1, "unused": "1 / (a - 1)"}, r"parameters\.unused.*divides by 0"),
        ({"a": "a1^2", "a99": 3} | {f"a{n}": f"a{n + 1}^2" for n in range(1, 99)}, "many digits"),
        ({"a": 1, "two words": 1}, "letters, digits and _"),
        ({"a": 1, "Rest": 1}, "a word of the format"),
        ({"a": [1]}, "expected a number, found a list"),
    ],
)
def test_bad_parameters(parameters, message):
    with pytest.raises(exactrel.InputError, match=message):
        value_of("a", **parameters)


def test_a_parameter_stands_for_a_probability_a_performance_a_count_k_and_a_demand():
    description = {
        "parameters": {"p": "90%", "n": 3, "size": 50},
        "components": {"u": {"reliability": "p", "count": "n", "performance": [0, "size"]}},
        "system": {"kind": "blocks", "structure": {"k": "n - 1", "of": ["u"]}},
        "demands": {"d": {"at_least": "size"}},
    }
    found = result(description)
    assert (found.reliability.exact, found.notes) == (Fraction(243, 250), ())


def test_a_misspelt_name_is_a_symbol_and_shows_in_a_note():
    description = describe({"u": {"reliability": "covrage"}}, at_least=1)
    found = result(description | {"parameters": {"coverage": 0.9}})
    assert str(found.reliability) == "covrage"
    assert found.notes == ("nothing uses the parameter 'coverage'",)


def test_a_parameter_that_only_another_or_a_claim_uses_gets_no_note():
    description = describe({"u": {"reliability": "a"}}, at_least=1) | {
        "parameters": {"a": "b", "b": 0.9, "goal": 0.8},
        "claims": [{"id": "c", "at_least": "goal"}],
    }
    assert exactrel.build(description).notes == ()


def in_hours(time, unit="hours"):
    description = describe({"u": {"failure_rate": 0}}, at_least=1)
    description |= {"parameters": {"mission": 48, "t1h": 5, "d": 7}}
    return result(description | ({"time_unit": unit} if unit else {}), time=time).time


@pytest.mark.parametrize(
    ("time", "expected"),
    [
        ("2 days", "48"),
        ("1Y", "8760"),
        ("1e1d", "240"),
        ("1e-1 days", "2.4"),
        ("0,5 d", "12"),
        ("1..2 days", "24..48"),
        ("12 h..2 days", "12..48"),
        ("1 day..mission", "24..48"),
        ("mission / 2", "24"),
        ("mission days", "1152"),
        ("(mission + 1) days", "1176"),
        ("t1h", "5"),
        ("2 * d", "14"),
        ("STEADY", "steady"),
    ],
)
def test_a_time_is_converted_to_the_models_unit(time, expected):
    assert in_hours(time) == expected


@pytest.mark.parametrize(
    ("time", "unit", "message"),
    [
        ("2 days", None, "does not say in which unit"),
        ("mission + 1 day", "hours", "last term or of the whole sum"),
        ("mission..2 years", "hours", "its unit too"),
        ("2 weeks", "hours", "unexpected 'weeks'"),
        ("2 days..1 day", "hours", "must end after it starts"),
        ("0..sqrt(2)", "hours", "must be rational"),
        (1, "minutes", "unknown value 'minutes'"),
    ],
)
def test_a_time_that_could_be_misread_is_refused(time, unit, message):
    with pytest.raises(exactrel.InputError, match=re.escape(message)):
        in_hours(time, unit)
