"""Claims about models whose probabilities are polynomials in symbols."""

import re
from fractions import Fraction

from tests.combinations import descriptions as make
from tests.combinations.claims import allowed_verdicts, audited, figures_near, subject
from tests.combinations.examples import run_examples
from tests.oracle.laws import has_symbols
from tests.oracle.quantities import polynomial
from tests.oracle.truths import truth_of


def symbolic_question(rng):
    description = make.model(rng, [make.symbolic, make.fixed], changing=rng.random() < 0.15)
    while True:
        claim = subject(rng, description, make.when(rng, description, periods=False))
        if claim["quantity"] != "variance":
            return description, claim


def symbols_in(description):
    rows = [each["probability"] for each in description["components"].values() if has_symbols(each)]
    return sorted(set(re.findall("[pq]", str(rows))))


def test_for_all():
    def check(rng, shown):
        description, claim = symbolic_question(rng)
        claim["for_all"] = {
            name: [f"{each}/10" for each in sorted(rng.choices([0, 0, 1, 3, 5, 9, 10, 10], k=2))]
            for name in symbols_in(description)
        }
        truth = truth_of(description, claim)
        figures = list(figures_near(rng, truth))
        findings = audited(description, [claim | each for each, _ in figures], shown)
        for finding, (_, (least, most)) in zip(findings, figures, strict=True):
            # One counterexample refutes a claim for all values.
            if truth.low < least or truth.high > most:
                assert finding.verdict != "confirmed", (finding.id, truth)
            if allowed_verdicts(truth, (least, most), True) == {"confirmed"}:
                assert finding.verdict != "refuted", (finding.id, truth)
            assert finding.verdict != "undecided" or len(claim["for_all"]) > 1

    run_examples("for_all", check)


def formula_text(description, terms):
    def probability(name, state):
        row = description["components"][name]["probability"]
        others = " + ".join(each for each in row if each != "rest")
        return f"(1 - ({others}))" if row[state] == "rest" else f"({row[state]})"

    products = [
        "*".join([f"({coefficient})", *(probability(*each) for each in factors)])
        for factors, coefficient in terms.items()
    ]
    return " + ".join(products) or "0"


def test_formula():
    def check(rng, shown):
        description, claim = symbolic_question(rng)
        true = formula_text(description, polynomial(description, claim))
        symbol = rng.choice(symbols_in(description))
        false = f"{true} + {Fraction(1, 10**40)}*{symbol}*(1 - {symbol})"
        findings = audited(description, [claim | {"formula": it} for it in (true, false)], shown)
        assert [each.verdict for each in findings] == ["confirmed", "refuted"]

    run_examples("formula", check)
