"""Common-cause groups: components that can fail together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from math import comb

from ..enclosures import ONE, ZERO, Enclosure, exactly
from ..expressions import Scope
from ..reading import Refusal, Table, read_list, read_table, read_word, require, row_text
from .components import Inventory
from .laws import Chances, Fixed, Intervals, Law, OfTime, down_and_up
from .lifetimes import Exponential, Tested, Weibull, two_state_chain
from .markov import Chain, side_by_side
from .sources import JointChances, Source
from .times import Moment, Period

COMMON_CAUSE_MODELS = ("beta-factor", "mgl", "alpha-factor", "phi-factor")


def shares_by_size(model: str, factors: Sequence[Enclosure], members: int) -> dict[int, Enclosure]:
    """For each k, the share of a member's failures in which exactly k members fail together."""
    most_factors = {"beta-factor": 1, "mgl": members - 1}.get(model, members)
    require(1 <= len(factors) <= most_factors, "a common-cause group has too many factors, or none")
    if model == "beta-factor":
        return {1: ONE - factors[0], members: factors[0]}
    if model == "mgl":
        # Each factor is the chance that a failure which has spread so far spreads to one more.
        shares = {}
        spread_so_far = ONE
        for size, factor in enumerate([*factors, ZERO], start=1):
            shares[size] = spread_so_far * (ONE - factor)
            spread_so_far = spread_so_far * factor
        return shares
    if model == "alpha-factor":
        # A factor is a share of the events, and an event of size k fails k members.
        failures = {size: exactly(size) * factor for size, factor in enumerate(factors, start=1)}
        total = sum(failures.values(), ZERO)
        return {size: amount / total for size, amount in failures.items()}
    # A phi factor is the share of each single event of its size.
    sized = enumerate(factors, start=1)
    return {size: factor * exactly(comb(members - 1, size - 1)) for size, factor in sized}


def common_cause_events(
    model: str, factors: Sequence[Enclosure], members: int
) -> list[tuple[tuple[int, ...], Enclosure]]:
    """Independent events: the members that each fails, and its share of a member's failures."""
    events = []
    for size, share in shares_by_size(model, factors, members).items():
        # One member is in this many of the sets of that size, which are all equally likely.
        sets_with_member = exactly(comb(members - 1, size - 1))
        for failed in combinations(range(members), size):
            events.append((failed, share / sets_with_member))
    return events


@dataclass(frozen=True)
class ShareOfProbability(Law):
    """An event whose probability is always a share of that of a member being down."""

    whole: Law
    share: Enclosure

    def chances(self, moment: Moment, digits: int) -> Chances:
        down, up = self.whole.chances(moment, digits)
        return down_and_up(ONE - self.share * Enclosure(down, 1 - up), digits)

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        require(not self.whole.changes_with_time, "a share of a probability has no constant rate")
        return two_state_chain(ZERO, ZERO, self.chances(start, digits))

    def describe(self) -> str:
        return f"the share {self.share} of {self.whole.describe()}"


def share_of_law(law: Law, share: Enclosure, split: str) -> Law:
    """The law of an event that has this share of a member's rate, or else of its probability."""
    require(law.state_count == 2, "the members of a common-cause group have two states")
    require(not isinstance(law, Intervals), "common causes are unsupported under intervals")
    if split == "probability" or isinstance(law, Fixed | OfTime | Weibull):
        return ShareOfProbability(law, share)
    if isinstance(law, Tested) or (isinstance(law, Exponential) and law.initially_up == ONE):
        return replace(law, failure_rate=share * law.failure_rate)
    raise Refusal("the rate of this law cannot be split among common causes")


class CommonCause(Source):
    """A member is down while any of the independent events that fail it has occurred."""

    def __init__(self, positions: Sequence[int], law_of_members: Law, words: str) -> None:
        super().__init__(positions, law_of_members.changes_with_time, words)
        self.law_of_members = law_of_members
        # For each event, the members that it fails, and its law.
        self.events: list[tuple[tuple[int, ...], Law]] = []

    def breaks(self, period: Period) -> set[Fraction]:
        return self.law_of_members.breaks(period)

    def chances(self, moment: Moment, digits: int) -> JointChances:
        chances = {(1,) * len(self.positions): Fraction(1)}
        for failed, law in self.events:
            occurred, not_occurred = law.chances(moment, digits)
            following: JointChances = {}
            for states, chance in chances.items():
                hit = with_members_down(states, failed)
                following[hit] = following.get(hit, Fraction(0)) + chance * occurred
                following[states] = following.get(states, Fraction(0)) + chance * not_occurred
            chances = following
        return chances

    def chain_from(self, start: Fraction, digits: int) -> Chain:
        of_events = side_by_side([law.chain_from(start, digits) for _, law in self.events])
        labels = []
        for event_states in of_events.labels:
            states = (1,) * len(self.positions)
            for (failed, _), event_state in zip(self.events, event_states, strict=True):
                if event_state == 0:
                    states = with_members_down(states, failed)
            labels.append(states)
        return Chain(of_events.rates, of_events.initial, labels)


def with_members_down(states: tuple[int, ...], members: Sequence[int]) -> tuple[int, ...]:
    return tuple(0 if member in members else state for member, state in enumerate(states))


def read_common_cause(
    keys: Table, positions: Sequence[int], inventory: Inventory, scope: Scope
) -> Source:
    read_table(keys, "a common-cause group", ["kind", "members", "model", "factors"], ["split"])
    split = read_word(keys.get("split", "rate"), "split", ["rate", "probability"])
    model = read_word(keys["model"], "the model of a group", COMMON_CAUSE_MODELS)
    factors = [
        scope.probability(each, "a factor") for each in read_list(keys["factors"], "factors")
    ]
    require(2 <= len(positions) <= 10, "a common-cause group is supported for 2 to 10 members")
    law = inventory.copies[positions[0]].law
    is_alike = all(inventory.copies[position].law == law for position in positions)
    require(is_alike, "the members of a common-cause group must have the same law")
    words = f"common causes by {model} {row_text(factors)}"
    if law.changes_with_time:
        words += (
            f", which split the {'probability' if isinstance(law, OfTime | Weibull) else split}"
        )
    group = CommonCause(positions, law, words)
    for failed, share in common_cause_events(model, factors, len(positions)):
        group.events.append((failed, share_of_law(law, share, split)))
    return group
