"""The checker reads numbers, expressions and parameters exactly."""

import json
from fractions import Fraction

import mpmath
import pytest

import exactrel
from proofs.support import accepted, refused, stating
from tests.support import (
    describe,
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    ("law", "p"),
    [
        ('"reliability": 0.100000000000000000001', Fraction(10**20 + 1, 10**21)),
        ('"reliability": "25%"', Fraction(1, 4)),
        ('"unreliability": "1/3", "cost": 1, "weight": 2', Fraction(2, 3)),
    ],
)
def test_each_way_to_write_a_law(run, law, p, encoding):
    harmless = {"title": "", "claims": [], "utility": {}, "design": {}}
    text = json.dumps(describe({"a": {"law": 0}}, at_least=1) | harmless).replace('"law": 0', law)
    certificate = stating(exactrel.build(describe({"a": {"reliability": p}}, at_least=1)))
    out = accepted(run(("\ufeff" + text).encode(encoding), certificate))
    assert f"reliability {p} (about {str(float(p))[:5]}" in out


def with_performance(text, **parameters):
    unit = {"probability": [1], "performance": [text]}
    return describe({"a": unit}) | {"parameters": parameters}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 - 2 - 3", -4),
        ("12 / 2 / 3", 2),
        ("1 + 2 * 3^2", 19),
        ("-x^2", -9),
        ("(-x)**2", 9),
        ("2^-1 * 6", 3),
        ("2 - -x", 5),
        ("(2^x)^2", 64),
        ("1.5e-1 + 50 % + .5", "23/20"),
        ("\N{MINUS SIGN}1/3", "-1/3"),
        ("twice * x", 18),
        ("sqrt(9/4) + exp(0) + LOG(1)", "5/2"),
        ("0,95", "0.95"),
        ("0,950", "0.95"),
        ("1234,567", "1234.567"),
        ("1,234E-05", "0.00001234"),
        ("99,5 %", "0.995"),
    ],
)
def test_expressions(run, text, value):
    run.finds(with_performance(text, twice="2 * x", x=3), Fraction(value), quantity="mean")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2^3^2", "not a number or an expression"),
        ("2^-3^2", "not a number or an expression"),
        ("2 3", "not a number or an expression"),
        ("(2", "not a number or an expression"),
        ("", "not a number or an expression"),
        ("1,5 + 2", "not a number or an expression"),
        ("1,234", "may separate thousands"),
        ("1 / (x - 3)", "division by zero"),
        ("log(0)", "above 0"),
        ("sqrt(-1)", "0 or more"),
        ("sqrt(2)", "must be rational"),
        ("X", "'X' is no parameter"),
        ("9^(9^9)", "too many digits"),
        ("exp(1e9)", "too large"),
    ],
)
def test_what_is_no_number_is_refused(run, text, message):
    refused(run(with_performance(text, x=3), {}), 2, message)


def test_a_parameter_cannot_rest_on_itself_or_hide_a_word(run):
    refused(run(with_performance("x", x="y", y="x + 1"), {}), 2, "defined by itself")
    refused(run(with_performance("1", rest=1), {}), 2, "a word of the format")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("exp(-1/3)", lambda: mpmath.exp(-mpmath.mpf(1) / 3)),
        ("log(2)", lambda: mpmath.log(2)),
        ("1 / sqrt(3)", lambda: 1 / mpmath.sqrt(3)),
        ("0.7^1.5", lambda: mpmath.mpf("0.7") ** 1.5),
        ("(log(2) - 1)^2", lambda: (mpmath.log(2) - 1) ** 2),
    ],
)
def test_an_irrational_probability_is_enclosed(run, text, value):
    run.finds(describe({"a": {"reliability": text}}, at_least=1), value)


def test_parameters_are_set_by_the_certificate_and_then_by_a_claim(run):
    description = describe({"a": {"reliability": "p", "count": "n"}}, at_least="n")
    claims = [{"id": "a", "printed": "1/9"}, {"id": "b", "printed": "1/27", "set": {"n": 3}}]
    description |= {"parameters": {"p": 0.5, "n": 2}, "claims": claims}
    entries = [{"id": name, "verdict": "confirmed"} for name in "ab"]
    certificate = {"certificate": 2, "claims": entries}
    out = accepted(run(description, certificate | {"set": {"p": "1/3"}}))
    assert "The problem with 'p' = 1/3, 'n' = 3, where" in out
    refused(run(description, certificate), 1, "claim 'a' is refuted")
    refused(run(description, certificate | {"set": {"q": "1"}}), 2, "no parameter 'q'")


def test_words_and_keys_in_any_letter_case_but_names_as_they_are(run):
    units = {"a": {"Probability": ["0.1", "Rest"]}, "A": {"RELIABILITY": "0.5"}}
    system = {"Kind": "Blocks", "Structure": {"Min": ["a", "A"]}}
    description = {"Components": units, "System": system, "Demands": {"d": {"At_Least": 1}}}
    run.finds(description, Fraction(11, 20), Quantity="Unavailability")
    refused(run(description | {"system": system}, {}), 2, "'system' is given twice")


def test_a_parameter_that_is_not_understood_spoils_only_what_uses_it(run):
    description = with_performance("2", odd="sin(1)")
    assert run.verdict(description, quantity="mean", at_least="1") == "confirmed"
    assert run.verdict(description, quantity="mean", at_least="odd") is None
