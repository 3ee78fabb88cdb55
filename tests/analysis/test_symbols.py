from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactrel
from exactrel.numbers.expressions.algebra import as_polynomial
from exactrel.reading.reals import read_real
from exactrel.strategies import models
from tests.support import EXAMPLES, alike, describe, finding, result, two_state

VOTER = describe({"u": {"count": 3, "reliability": "p"}}, at_least=2)


@given(models())
def test_each_polynomial_equals_enumeration_at_a_rational_point(description):
    expected = result(description, method="enumeration").reliability.exact
    point = {}
    for name, each in list(description["components"].items())[:3]:
        symbols = {f"{name}_{s}": sympy.Rational(p) for s, p in enumerate(each["probability"])}
        each["probability"] = ["rest", *list(symbols)[1:]]
        point |= symbols
    found = result(description).reliability
    expression = found.exact if found.exact is not None else sympy.sympify(str(found)).subs(point)
    assert expression == expected


def test_names_that_sympy_has_for_its_own(run, saved):
    path = saved(describe(two_state(a="gamma", b="E", c="lambda"), at_least=3))
    value = run("evaluate", path, "--json").json["results"][0]["reliability"]
    assert list(value) == ["expression"]
    assert sympy.sympify(value["expression"]) == sympy.prod(sympy.symbols("gamma E lambda"))


def test_latex(run):
    assert (
        run("formula", EXAMPLES / "symbolic-voter.toml", "--latex").out == "- 2 p^{3} + 3 p^{2}\n"
    )


def test_a_formula_is_an_identity_or_has_a_counterexample():
    assert finding(VOTER, formula="p^3 + 3*p**2*(1 - p)").verdict == "confirmed"
    wrong = finding(VOTER, formula="3*p^2*(1 - p)")
    assert wrong.verdict == "refuted"
    p = Fraction(wrong.counterexample.split()[3])
    assert f"it is {float(3 * p**2 - 2 * p**3)}," in wrong.counterexample


@pytest.mark.parametrize(
    ("demand", "claim", "verdict"),
    [
        ({"at_least": 2}, {"at_least": "0.972", "for_all": {"p": [0.9, 1]}}, "confirmed"),
        (
            {"at_least": 2},
            {"at_least": "0.972000000000000000000001", "for_all": {"p": [0.9, 1]}},
            "refuted",
        ),
        ({"at_least": 2}, {"printed": "0.972", "for_all": {"p": 0.9}}, "confirmed"),
        # 3p(1 - p)^2 touches 4/9 at p = 1/3, and nowhere passes it.
        ({"at_least": 1, "at_most": 1}, {"at_most": "4/9", "for_all": {"p": [0, 1]}}, "confirmed"),
        (
            {"at_least": 1, "at_most": 1},
            {"at_most": "0." + "4" * 60, "for_all": {"p": [0, 1]}},
            "refuted",
        ),
    ],
)
def test_claims_over_a_range(demand, claim, verdict):
    assert finding(VOTER | {"demands": {"d": demand}}, **claim).verdict == verdict


def test_a_range_must_give_valid_probabilities():
    with pytest.raises(exactrel.InputError, match="below 0"):
        finding(VOTER, at_most=1, for_all={"p": [0, 2]})
    with pytest.raises(exactrel.InputError, match="has the symbol 'p'"):
        finding(VOTER, at_most=1)


def test_two_symbols_of_higher_degree_are_never_confirmed_from_their_corners():
    units = {name: {"count": 2, "reliability": name} for name in "pq"}
    units["q"] |= {"performance": [0, 10]}
    # 4p(1 - p)q(1 - q) is 0 on every edge of the square, and 1/4 at its centre.
    claim = {"at_most": 0.1, "for_all": {"p": [0, 1], "q": [0, 1]}}
    assert finding(describe(units, at_least=11, at_most=11), **claim).verdict != "confirmed"


def read_polynomial(text):
    return as_polynomial(read_real(text))


@pytest.mark.parametrize(
    "text",
    ["__import__('os')", "exp(p)", "2p", "p^-1", "p/q", "p/0", "(p", "", "1,500", "nan", "p^9999",
     "(a+b+c+d+e+f+g+h)^100", "((9^9999)^9999)^9999", "(" * 1000 + "p" + ")" * 1000],
    ids=lambda text: text[:20],
)  # fmt: skip
def test_what_the_grammar_refuses(text):
    with pytest.raises(exactrel.InputError):
        read_polynomial(text)


@given(st.text("pq0123.+-*/^() e%_", max_size=14))
def test_any_text_is_a_polynomial_or_an_input_error(text):
    try:
        polynomial = read_polynomial(text)
    except exactrel.InputError as error:
        assert error.cause
    else:
        assert str(read_polynomial(f"2*({text}) - ({text})")) == str(polynomial)


def test_symbols_in_the_methods_that_are_tuned_for_integers():
    p, q = sympy.symbols("p q")
    weighted = describe(two_state(a="p", b="q"), at_least=2)
    given = exactrel.importance(exactrel.build(weighted))
    assert [sympy.sympify(str(each.reliability)) for each in given] == [0, q, 0, p]
    with pytest.raises(exactrel.InputError, match="only rational"):
        result(weighted, method="ugf")
    majority = {"kind": "paths", "vectors": [[1, 1, 0], [1, 0, 1], [0, 1, 1]]}
    found = result(describe(alike(3, reliability="p"), majority), method="rsdp-tuned")
    assert sympy.sympify(str(found.reliability)) == 3 * p**2 - 2 * p**3
