"""The kind `fault-tree`: the probability of a top event."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb

from exactrel.conformance.cases import Case, Description
from exactrel.conformance.kinds.kind import Draft, Kind, reliabilities
from exactrel.conformance.kinds.trees import (
    aimed_trees,
    gate,
    misread_trees,
    random_tree,
    tree,
    tree_features,
)
from exactrel.elements.performance import texts


def _aimed() -> Iterator[tuple[str, Draft]]:
    for flag, description in (*aimed_trees(), *_of_numbers(), *_with_common_causes()):
        yield flag, Draft(description)
    for chances in ((0.1, 0.2, 0.3), (0.5, 0.4, 0.1), (0.01, 0.5, 0.5)):
        needed = tree(chances, top=gate("and", "A g"), g=gate("or", "B C"))
        worth = {"quantity": "risk_reduction_worth", "component": "A"}
        yield "zero-division", Draft(needed, extra=worth)
        enough = tree(chances, top=gate("or", "A g"), g=gate("and", "B C"))
        share = {"quantity": "fussell_vesely", "component": "B"}
        yield "fussell-vesely", Draft(enough, extra=share)


def _of_numbers() -> Iterator[tuple[str, Description]]:
    likely = (0.5, 0.4, 0.3)
    yield "rare-event-sum", tree(likely, top=gate("or", "A B C"))
    yield "rare-event-sum", tree(likely, top=gate(2, "A B C"))
    yield "rare-event-sum", tree((0.01, 0.02, 0.03), top=gate("or", "A B C"))
    for chances in (likely, (0.1, 0.2, 0.3), (0.9, 0.01, 0.01)):
        yield "mcub", tree(chances, top=gate("and", "A g"), g=gate("or", "B C"))
    yield "lost-tail", tree([1e-4] * 6, top=gate("and", "A B C D E F"))
    yield "lost-tail", tree([1e-18, 2e-18], top=gate("or", "A B"))
    yield "lost-tail", tree([1e-9] * 3, top=gate(2, "A B C"))
    yield "complement", tree((0.002, 0.002), top=gate("and", "A B"))
    yield "complement", tree((0.1, 0.3), top=gate("and", "A B"))
    yield "complement", tree((0.002, 0.002), top=gate("or", "A B"))
    for chances in ((0, 0.2, 0.3), (1, 0.2, 0.3), (0.1, 1, 0)):
        yield "zero-probability", tree(chances, top=gate(2, "A B C"))
    for pairs in (40, 30, 50):
        ors = {f"g{i}": gate("or", f"e{i} e{i + pairs}") for i in range(pairs)}
        yield "cut-set-explosion", tree([0.1] * 2 * pairs, top=gate("and", " ".join(ors)), **ors)


def _with_common_causes() -> Iterator[tuple[str, Description]]:
    for flag, model, size, k, factors in (
        ("alpha-factor", "alpha-factor", 3, 2, [0.9, 0.07, 0.03]),
        ("alpha-factor", "alpha-factor", 2, "and", [0.95, 0.05]),
        ("alpha-factor", "alpha-factor", 4, 3, [0.9, 0.05, 0.03, 0.02]),
        ("group-ignored", "beta-factor", 2, "and", [0.1]),
        ("group-ignored", "beta-factor", 3, 2, [0.2]),
        ("group-ignored", "mgl", 3, 2, [0.1, 0.3]),
        ("group-ignored", "mgl", 4, "and", [0.1, 0.3, 0.5]),
    ):
        members = list("ABCD"[:size])
        group = {"kind": "common-cause", "members": members, "model": model, "factors": factors}
        yield flag, tree([0.05] * size, top=gate(k, " ".join(members))) | {"groups": [group]}


def _misread(case: Case) -> Iterator[tuple[str, Description]]:
    yield from misread_trees(case.plain)
    groups = case.plain.get("groups", [])
    yield "group-ignored", {key: each for key, each in case.plain.items() if key != "groups"}
    for is_staggered in (False, True):
        misread = [_without_k(each, is_staggered) for each in groups]
        yield "alpha-factor", case.plain | ({"groups": misread} if groups else {})


def _without_k(group: Description, is_staggered: bool) -> Description:
    """Alpha factors without the factor k. The formula for staggered tests lacks the mean too."""
    if group.get("model") != "alpha-factor":
        return group
    alphas = dict(enumerate(map(Fraction, group["factors"]), 1))
    mean = 1 if is_staggered else sum(k * alpha for k, alpha in alphas.items())
    shares = [alpha / (mean * comb(len(alphas) - 1, k - 1)) for k, alpha in alphas.items()]
    return group | {"model": "phi-factor", "factors": texts(shares)}


KIND = Kind(
    "fault-tree",
    _aimed,
    lambda choose: Draft(random_tree(choose)),
    _misread,
    reliabilities,
    lambda draft: tree_features(draft.description),
)
