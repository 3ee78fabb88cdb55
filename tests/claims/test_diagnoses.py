import pytest

from tests.support import alike, blocks, describe, finding, k_out_of_n, network, two_state

ONE = describe(two_state(a="0.123456789"), at_least=1)
WEIGHTS = {f"w{w}": {"reliability": 0.9, "performance": [0, w]} for w in (2, 3, 5)}
UNITS = {"u": {"count": 4, "probability": [0.5, 0.3, 0.2]}}
THIRDS = {"a": {"probability": ["1/7"] * 7}}


@pytest.mark.parametrize(
    ("description", "printed", "cause"),
    [
        (ONE, "0.1234", "cut off"),
        (ONE, "0.87654", "the complement"),
        (ONE, "1.2346e-3", "power of ten"),
        (ONE, "0.12846", "one slipped digit: 8 for 3"),
        (ONE, "0.13246", "exchanged"),
        (describe(two_state(a="0.12348"), at_least=1), "0.124", "rounded twice"),
        (describe(THIRDS, at_least=1), "0.8574", "already rounded"),
        (
            describe(two_state(a=0.912, b=0.934), at_least=2),
            "0.8523",
            "rounding of the printed inputs",
        ),
        (describe(WEIGHTS, at_least=5), "0.8910", "more than the demand"),
        (
            describe(UNITS, k_out_of_n([3, 2], "G", "tian"), at_least=2),
            "0.1808",
            "Huang's definition",
        ),
        (describe(UNITS, k_out_of_n([3, 2], "G", "tian"), at_least=2), "0.3125", "lower by 1"),
        (
            describe(
                alike(5, reliability=0.9), network(["sa", "sb", "ab", "at", "bt"], True), at_least=1
            ),
            "0.97848",
            "two-way",
        ),
        (
            describe(two_state(a=0.9, b=0.8), blocks({"min": ["a", "b"]}), at_least=1),
            "0.7000",
            "rare-event sum",
        ),
    ],
)
def test_the_cause_is_among_the_possibilities(description, printed, cause):
    found = finding(description, printed=printed)
    assert found.verdict == "refuted"
    assert any(cause in each for each in found.diagnosis), found.diagnosis


def test_few_digits_are_weighed():
    assert finding(ONE, printed="0.9").diagnosis == ()
    assert "may be chance" in finding(ONE, printed="0.88").diagnosis[0]
    assert finding(ONE, printed="0.54321").diagnosis == ()


def test_a_wrong_figure_for_a_state_vector_with_a_shared_component_is_refuted():
    shared = describe(two_state(a=0.7), blocks({"max": ["a", "a"]}), at_least=1)
    found = finding(shared, quantity="state_probability", states=[1], printed="0.65")
    assert (found.verdict, str(found.value)) == ("refuted", "0.7 = 7/10")
