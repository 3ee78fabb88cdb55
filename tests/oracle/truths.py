"""What is true of the number that a claim is about."""

from dataclasses import dataclass, replace
from fractions import Fraction

from tests.oracle import laws, times
from tests.oracle.arithmetic import formula_at, number
from tests.oracle.extremes import SLACK, box_of, extremes
from tests.oracle.quantities import difference, polynomial, value_at


@dataclass(frozen=True)
class Truth:
    """The quantity takes the values from `low` to `high`, each known to within `error`. It takes
    none that is more than `slack` further out."""

    low: Fraction
    high: Fraction
    error: Fraction = 0
    slack: Fraction = 0

    def __sub__(self, other):
        """Of quantities that have no unknown in common."""
        ends = self.low - other.high, self.high - other.low
        return Truth(*ends, self.error + other.error, self.slack + other.slack)


def one_value(value, error=0):
    return Truth(value, value, error)


def error_at(description, time):
    varies = any(map(laws.varies, description["components"].values()))
    return times.ERROR if varies and time != "steady" else 0


def truth_of(description, claim, other_model=None):
    """`other_model` is the description of the model that the claim's `minus` names, if it does."""
    if "minus" in claim:
        return _excess(description, claim, other_model)
    error = error_at(description, claim.get("time"))
    if claim["quantity"] == "variance":
        square, mean = (
            value_at(polynomial(description, claim | {"quantity": each}), {})
            for each in ("mean_square", "mean")
        )
        return one_value(square - mean**2, error)
    if "for_all" in claim:
        return _over_symbols(description, polynomial(description, claim), claim["for_all"])
    whole = replace(_over_intervals(description, polynomial(description, claim)), error=error)
    ends = {"reliability_low": whole.low, "reliability_high": whole.high}
    if claim["quantity"] in ends:
        return one_value(ends[claim["quantity"]], error + whole.slack)
    return whole


def _excess(description, claim, other_model):
    first = {key: value for key, value in claim.items() if key != "minus"}
    second = first | claim["minus"]
    if other_model or claim["quantity"] in ("reliability_low", "reliability_high", "variance"):
        return truth_of(description, first) - truth_of(other_model or description, second)
    terms = difference(polynomial(description, first), polynomial(description, second))
    error = sum(error_at(description, each.get("time")) for each in (first, second))
    return replace(_over_intervals(description, terms), error=error)


def _over_intervals(description, terms):
    products = [[name for name, _ in factors] for factors in terms]
    names = sorted({name for each in products for name in each})
    boxes = {name: box_of(description["components"][name]) for name in names}
    curved = [name for name in names if any(each.count(name) > 1 for each in products)]
    low, high = extremes(lambda rows: value_at(terms, rows), boxes, curved)
    return Truth(low, high, slack=SLACK if curved else 0)


def _over_symbols(description, terms, ranges):
    """A symbol p is searched as the distribution (p, 1 - p)."""
    ends = {name: tuple(map(number, each)) for name, each in ranges.items()}
    boxes = {name: [(low, high), (1 - high, 1 - low)] for name, (low, high) in ends.items()}

    def value(rows):
        point = {name: row[0] for name, row in rows.items()}
        return value_at(terms, symbolic_rows(description, point))

    return Truth(*extremes(value, boxes, curved=list(boxes)), slack=SLACK)


def symbolic_rows(description, point):
    return {
        name: laws.completed(each["probability"], lambda text: formula_at(str(text), point))
        for name, each in description["components"].items()
        if laws.has_symbols(each)
    }
