"""The true answers to claims about a structure: its vectors, its nominal systems, its coherency."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from exactrel.analysis.bounds import bound, bounding_k, k_out_of_n_in, nominal_for
from exactrel.analysis.measures import Measured, StatesProbability
from exactrel.analysis.properties import properties_for
from exactrel.analysis.rsdp_terms import rsdp_term
from exactrel.analysis.study import Study
from exactrel.analysis.vectors import Vectors, vectors_for
from exactrel.claims.answers import Answer, Finder, by_definition, claimed_demand, listing
from exactrel.errors import InputError
from exactrel.model.claim import Claim
from exactrel.model.model import select_demands
from exactrel.numbers.value import exactly


def _family(study: Study, claim: Claim) -> Vectors:
    return vectors_for(study, claimed_demand(study, claim), "cut" in claim.quantity)


def _count(study: Study, claim: Claim) -> Measured:
    family = _family(study, claim)
    return Measured(exactly(family.count), family.method, family.checked_by)


def _vectors(study: Study, claim: Claim) -> Answer:
    family = _family(study, claim)
    assert isinstance(claim.assertion, tuple)
    # One more than was claimed is enough to refute, however many there are.
    some = sorted(islice(family, max(len(claim.assertion) + 1, 20)))
    return listing(claim, some, family.method, family.checked_by, family.count)


def _patterns(study: Study, claim: Claim) -> Answer:
    family = _family(study, claim)
    if family.patterns is None:
        raise InputError(
            "patterns need a level of a 'k-out-of-n' system whose components are alike"
        )
    assert isinstance(claim.assertion, tuple)
    falling = "path" in claim.quantity
    claimed = tuple(tuple(sorted(each, reverse=falling)) for each in claim.assertion)
    found = list(family.patterns)
    return listing(replace(claim, assertion=claimed), found, family.method, family.checked_by)


def _is_member(study: Study, claim: Claim) -> Measured:
    family = _family(study, claim)
    return Measured(exactly(claim.states in family), family.method, family.checked_by)


def _one_vector(find: Callable[[Study, Claim], tuple[int, ...]]) -> Finder:
    return lambda study, claim: listing(claim, [find(study, claim)], "definition")


def _nominal_k(study: Study, claim: Claim) -> tuple[int, ...]:
    nominal = nominal_for(study, claimed_demand(study, claim))
    k = nominal.k
    if claim.series is not None:
        k = bounding_k(k, claim.series, claim.terms)
    return k if nominal.is_failure else k[::-1]


def _equivalent_k(study: Study, claim: Claim) -> tuple[int, ...]:
    system = k_out_of_n_in(study.model)
    return system.k_as("F" if system.type == "G" else "G")


def _nominal_probability(study: Study, claim: Claim) -> Measured:
    classes = sorted(nominal_for(study, claimed_demand(study, claim)).classes, key=min)
    if claim.state is None or claim.state >= len(classes):
        raise InputError(f"the nominal system has only states 0 to {len(classes) - 1}", "state")
    if claim.component is None and len(study.model.components) > 1:
        raise InputError("say which 'component' is meant")
    return study.measure(StatesProbability(claim.component or 0, classes[claim.state]))


def _property(study: Study, claim: Claim) -> Measured:
    found = properties_for(study, select_demands(study.model, claim.demand))
    return replace(by_definition(getattr(found, claim.quantity)), method="decision-diagram")


FINDERS: dict[str, Finder] = {
    "path_vectors": _vectors,
    "cut_vectors": _vectors,
    "path_patterns": _patterns,
    "cut_patterns": _patterns,
    "path_vector_count": _count,
    "cut_vector_count": _count,
    "is_minimal_path_vector": _is_member,
    "is_minimal_cut_vector": _is_member,
    "monotone": _property,
    "coherent": _property,
    "equivalent_k": _one_vector(_equivalent_k),
    "nominal_k": _one_vector(_nominal_k),
    "nominal_probability": _nominal_probability,
    "rsdp_term": lambda study, claim: rsdp_term(study, claimed_demand(study, claim), claim.term),
    "bound": lambda study, claim: bound(
        study, claimed_demand(study, claim), claim.series or "", claim.terms
    ),
    "bound_k": _one_vector(_nominal_k),
}
