"""Claims near the truth, and what may be said of them."""

from fractions import Fraction

import exactrel
from tests.combinations import descriptions
from tests.oracle import times
from tests.oracle.laws import has_intervals
from tests.oracle.systems import draws

_WIDTH = Fraction(1, 10**24)
"""The most by which an enclosure of an irrational number may be wider than the truth."""


def subject(rng, description, time, demand=None):
    """A quantity that the manual allows for this model at this time, and the keys that it needs."""
    demand = demand or rng.choice(list(description["demands"]))
    table, names = description["demands"][demand], performance_names(description)
    quantities = ["reliability", "reliability", "unreliability"]
    if any(map(has_intervals, description["components"].values())):
        quantities += ["reliability_low", "reliability_high"]
    elif not times.is_period(time.get("time")):
        quantities += ["variance"]
    if times.is_period(time.get("time")):
        quantities += ["uptime"]
    if not times.is_period(time.get("time")) or not times.change_times(description):
        quantities += ["mean", "utility"] + ["probability"] * ("system" in description)
        tables = [table, *table.get("changes", [])]
        if all("at_least" in bounds for each in tables for bounds, _ in draws(each)):
            quantities += ["unsupplied"] * ("system" in description)
        if all("levels" in each and "probability" not in each for each in tables):
            quantities += ["loss_of_load"] + ["unsupplied_total"] * ("system" in description)
    claim = {"quantity": rng.choice(quantities), "demand": demand} | time
    if names and claim["quantity"] in ("mean", "variance", "unsupplied", "unsupplied_total"):
        claim["name"] = rng.choice(names)
    if claim["quantity"] == "probability":
        claim["performance"] = descriptions.level(rng, descriptions.reachable(description))
    return claim


def performance_names(description):
    columns = description["components"]["a"].get("performance")
    is_named = isinstance(columns, dict) and "multipliers" not in description["system"]
    return list(columns) if is_named else []


def figures_near(rng, truth):
    """Assertions at an end of the truth or just beside it, each with the span that it claims."""
    gaps = [Fraction(1, 10**20), Fraction(1, 10**4)]
    gaps += [Fraction(1, 10**32)] if truth.error else [0, 0, Fraction(1, 10**60)]
    for _ in range(2):
        end = rng.choice([truth.low, truth.high])
        if truth.error:
            end = Fraction(round(end * 10**40), 10**40)
        figure = end + rng.choice(gaps) * rng.choice([-1, 1])
        form = rng.random()
        if form < 0.47:
            yield {"at_least": str(figure)}, (figure, float("inf"))
        elif form < 0.94:
            yield {"at_most": str(figure)}, (-float("inf"), figure)
        else:
            places = rng.choice([1, 2, 3, 12])
            digits = round(end * 10**places) + rng.choice([-1, 0, 0, 1])
            span = tuple(Fraction(2 * digits + side, 2 * 10**places) for side in (-1, 1))
            yield {"printed": f"{digits}e-{places}"}, span


def audited(description, claims, shown):
    numbered = [{"id": f"c{index}"} | claim for index, claim in enumerate(claims)]
    shown.append(description | {"claims": numbered})
    return exactrel.audit(exactrel.build(shown[-1]))


def check_claims_near(rng, description, claim, truth, shown, may_be_loose=False):
    """Audits figures near the truth. Only where `may_be_loose` may the value be mere bounds."""
    figures = list(figures_near(rng, truth))
    shown.append(truth)
    findings = audited(description, [claim | assertion for assertion, _ in figures], shown)
    for finding, (_, span) in zip(findings, figures, strict=True):
        check_value(finding.value, truth, may_be_loose)
        assert finding.verdict in allowed_verdicts(truth, span, finding.value.sharp), finding.id


def check_value(value, truth, may_be_loose=False, width=_WIDTH):
    assert value.lower <= truth.low + truth.error
    assert value.upper >= truth.high - truth.error
    assert value.sharp or may_be_loose
    if value.sharp:
        room = truth.slack + truth.error + (width if truth.error else 0)
        assert value.lower >= truth.low - room
        assert value.upper <= truth.high + room


def allowed_verdicts(truth, span, is_sharp):
    """A verdict must hold for every value that the quantity takes."""
    least, most = span
    low, high = truth.low + truth.error, truth.high - truth.error
    allowed = {"confirmed", "refuted", "undecided"}
    if low < least or high > most:
        allowed.remove("confirmed")
    if high >= least and low <= most:
        allowed.remove("refuted")
    doubt = truth.error + truth.slack + (_WIDTH if truth.error else 0)
    low, high = truth.low - doubt, truth.high + doubt
    if is_sharp and ((least <= low and high <= most) or high < least or low > most):
        allowed.remove("undecided")
    return allowed


def may_be_loose(description, claim):
    """Where the manual promises only bounds: a distribution that copies share, or that holds
    through several stretches of time."""
    counts = [
        sum(own.get(name, 0) for own in claim["units"])
        if "units" in claim
        else each.get("count", 1)
        for name, each in description["components"].items()
        if has_intervals(each)
    ]
    has_stretches = times.is_period(claim.get("time")) and times.change_times(description)
    return max(counts, default=0) > (0 if has_stretches else 1)
