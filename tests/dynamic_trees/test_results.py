"""Dynamic fault trees against derivations by hand, Storm's figures, and the plain chain."""

import random
from fractions import Fraction
from math import inf

import mpmath
import pytest
from mpmath import exp, mpf

import exactrel
from exactrel.dependence.dynamic import steps
from exactrel.methods.second.dynamic_trees import PlainChain
from tests.dynamic_trees.generated import galileo_text, random_tree
from tests.support import REFERENCE_DATA, reference_rows


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(50):
        yield


@pytest.fixture
def tree(saved):
    return lambda text: exactrel.load(saved(text, "tree.dft"))


def unreliability(model, time=1):
    return exactrel.evaluate(model, time=time)[0].unreliability


def mttf(model):
    return exactrel.evaluate(model, quantities=["mttf"])[0].quantities["mttf"]


def are_its_ends(value, least, greatest):
    ends = (mpf(each.numerator) / each.denominator for each in (value.lower, value.upper))
    return all(abs(a - b) < 1e-28 for a, b in zip(ends, (least, greatest), strict=True))


UNITS = "A lambda=1 dorm=0; B lambda=1 dorm=0;"
BY_HAND = {
    "T csp A B;": (lambda: 1 - 2 * exp(-1), 2),
    "T wsp A C; C lambda=1 dorm=0.5;": (lambda: 1 - 3 * exp(-1) + 2 * exp(-1.5), Fraction(5, 3)),
    "T pand A B;": (lambda: (1 - exp(-1)) ** 2 / 2, inf),
    "T por A B;": (lambda: (1 - exp(-2)) / 2, inf),
    "T and A B; S seq A B;": (lambda: 1 - 2 * exp(-1), 2),
    "T or A; M mutex A B;": (lambda: (1 - exp(-2)) / 2, inf),
    "T and A B; F fdep A B; G fdep B A;": (lambda: 1 - exp(-2), Fraction(1, 2)),
    "T or A; F pdep=0.25 B A;": (lambda: 1 - exp(-1) * (3 + exp(-1)) / 4, Fraction(7, 8)),
    "T lambda=1 phases=3;": (lambda: 1 - 5 * exp(-1) / 2, 3),
    "T pand C A; C prob=0.25;": (lambda: (1 - exp(-1)) / 4, inf),
    # The first failure takes the shared spare, and the second finds none.
    "T or U V; U csp A C; V csp B C; C lambda=1 dorm=0;": (lambda: 1 - 3 * exp(-2), 1),
    # An inner spare gate wakes nothing until it is woken itself.
    "T csp C U; U csp A B; C lambda=1;": (lambda: 1 - 5 * exp(-1) / 2, 3),
    # A unit that can no longer fail stays in use.
    "T csp U C; U por A B; C lambda=2 dorm=1;": (lambda: (1 - exp(-2)) ** 2 / 2, inf),
    # An event waits for the gate before it, though its failure would fail that gate too.
    "T or A B; S seq T B;": (lambda: 1 - exp(-1), 1),
}


@pytest.mark.parametrize("gates", BY_HAND)
def test_textbook_cases(tree, gates):
    model, (by_time_1, mean) = tree(f"toplevel T; {gates} {UNITS}"), BY_HAND[gates]
    assert are_its_ends(unreliability(model), by_time_1(), by_time_1())
    assert (mttf(model).lower, mttf(model).upper) == (mean, mean)


def test_a_weibull_event_beside_dynamic_gates(tree):
    model = tree(f"toplevel T; T or W S; S csp A B; W rate=2 shape=2; {UNITS}")
    expected = 1 - 2 * exp(-1) * exp(-0.25)
    assert are_its_ends(unreliability(model), expected, expected)


def test_rates_with_many_digits_have_an_exact_mttf(tree):
    rate = "0.0010999999999999998"
    model = tree(f"toplevel T; T or S C; S csp A B; C lambda={rate}; {UNITS}")
    both = 1 + Fraction(rate)
    assert mttf(model).exact == 1 / both + 1 / both**2


def test_parameters_without_values_give_a_formula(saved):
    saved("param a; param d; toplevel T; T wsp A B; A lambda=a; B lambda=a dorm=d;", "tree.dft")
    claim = {"id": "c", "quantity": "mttf", "formula": "1/a + 1/(a + a*d)"}
    holder = {"system": {"kind": "fault-tree", "files": ["tree.dft"]}, "claims": [claim]}
    [finding] = exactrel.audit(exactrel.load(saved(holder)))
    assert finding.verdict == "confirmed"


# Once C has failed, the order of A and B decides whether X or Y brings the system down.
RACE = """
F fdep C A B; C lambda=1; A prob=0; B prob=0;
AB pand A B; BA pand B A; U and AB X; V and BA Y; R or U V;
S1 seq C X; S2 seq C Y1 Y; X lambda=1; Y1 lambda=3; Y lambda=3;
"""


def test_the_best_order_may_depend_on_the_time_left(tree):
    def after_the_trigger(left):
        return 1 - exp(-left), 1 - (1 + 3 * left) * exp(-3 * left)

    crossing = mpmath.findroot(lambda left: exp(2 * left) - 1 - 3 * left, 0.4)
    least, greatest = (
        mpmath.quad(lambda left, f=f: exp(left - 1) * f(after_the_trigger(left)), [0, crossing, 1])
        for f in (min, max)
    )
    model = tree(f"toplevel R; {RACE}")
    assert are_its_ends(unreliability(model), least, greatest)
    assert (mttf(model).lower, mttf(model).upper) == (Fraction(5, 3), 2)


# Whichever of A and B fails first takes the spare, so the other's gate fails.
SHARED = """
F fdep C A B; C lambda=1; A prob=0; B prob=0; S prob=0;
U wsp A S; V wsp B S; L and U X; R and V Y; T or L R; X lambda=1; Y lambda=1;
"""


def test_the_best_order_may_depend_on_what_has_failed_elsewhere(tree):
    def survival(at, is_worst):
        """Given the time at which C fails: the side that is chosen is up then, and stays up."""
        up = exp(-at)
        return (up**2 if is_worst else 1 - (1 - up) ** 2) * exp(at - 1)

    least, greatest = (
        mpmath.quad(lambda at, it=it: exp(-at) * (1 - survival(at, it)), [0, 1])
        for it in (False, True)
    )
    model = tree(f"toplevel T; {SHARED}")
    assert are_its_ends(unreliability(model), least, greatest)
    assert (mttf(model).lower, mttf(model).upper) == (Fraction(4, 3), Fraction(5, 3))


def test_one_order_is_never_confirmed_as_the_value(saved):
    saved(f"toplevel T; {SHARED}", "tree.dft")
    spans = {"at_least": "4/3"}, {"printed": "1.333"}, {"printed": "1.667"}, {"at_least": 2}
    claims = [{"id": str(i), "quantity": "mttf"} | span for i, span in enumerate(spans)]
    holder = {"system": {"kind": "fault-tree", "files": ["tree.dft"]}, "claims": claims}
    verdicts = [each.verdict for each in exactrel.audit(exactrel.load(saved(holder)))]
    assert verdicts == ["confirmed", "undecided", "undecided", "refuted"]


@pytest.mark.parametrize("asked", [{"time": "0..1"}, {"time": 1, "quantities": ["frequency"]}])
def test_an_open_order_has_no_average_and_no_frequency(tree, asked):
    with pytest.raises(exactrel.InputError, match="only the least and the greatest"):
        exactrel.evaluate(tree(f"toplevel T; {SHARED}"), **asked)


@pytest.mark.parametrize("find", [unreliability, mttf])
def test_the_plain_chain_catches_a_wrong_rule(tree, monkeypatch, find):
    monkeypatch.setattr(steps.Steps, "_is_awake", lambda *_: True)
    with pytest.raises(exactrel.DisagreementError):
        find(tree(f"toplevel T; T csp A B; {UNITS}"))


def test_exploring_keeps_to_the_time_limit(tree):
    events = [f"E{index}" for index in range(30)]
    laws = "".join(f"{name} lambda={index + 1};" for index, name in enumerate(events))
    model = tree(f"toplevel T; T pand G A; G and {' '.join(events)}; {laws} {UNITS}")
    with pytest.raises(exactrel.LimitError):
        exactrel.evaluate(model, time=1, limits=exactrel.Limits(seconds=0.2))


@pytest.mark.parametrize(
    "seeds", [range(30), pytest.param(range(30, 1000), marks=pytest.mark.slow)], ids=str
)
def test_generated_trees_equal_their_plain_chain(tree, seeds):
    """The chain is of the tree as it was generated, so the reader is tested too."""
    compared = 0
    for seed in seeds:
        meant = random_tree(random.Random(seed))
        try:
            chain = PlainChain(meant, 200)
        except exactrel.LimitError:
            continue
        [result] = exactrel.evaluate(tree(galileo_text(meant)), time=1, quantities=["mttf"])
        mean = result.quantities["mttf"]
        assert (mean.lower, mean.upper) == (chain.mttf(min), chain.mttf(max)), seed
        ends = [chain.unreliability(1, it, 10**6) for it in (min, max)[: 1 + chain.has_options]]
        assert are_its_ends(result.unreliability, ends[0], ends[-1]), seed
        compared += 1
    assert compared > 0.7 * len(seeds)


# Storm's symmetry reduction merges states of this tree that differ. These are stormpy 2.0's
# figures with `use_symmetry_reduction` off.
WITHOUT_SYMMETRY = {
    "ftpp_standard.dft": {
        "storm_mttf_least": "4.595033384480143",
        "storm_unreliability_at_1_least": "0.019218576424930495",
        "storm_unreliability_at_1_most": "0.019218576424930495",
    }
}


@pytest.mark.sampled
@pytest.mark.parametrize("row", reference_rows("dft/expected.csv"), ids=lambda row: row["file"])
def test_storms_figures(row):
    row = row | WITHOUT_SYMMETRY.get(row["file"], {})
    model = exactrel.load(REFERENCE_DATA / "dft" / row["file"])
    [result] = exactrel.evaluate(model, time=1, quantities=["mttf"])
    mean, down = result.quantities["mttf"], result.unreliability
    if published := row["published_mttf"]:
        assert mean.lower == (inf if published == "infinite" else Fraction(published))
    columns = "mttf_least", "unreliability_at_1_least", "unreliability_at_1_most"
    theirs = [float(row[f"storm_{each}"].replace("infinite", "inf")) for each in columns]
    ours = [float(each) for each in (mean.lower, down.lower, down.upper)]
    assert ours == pytest.approx(theirs, rel=1e-6, abs=0)
