"""The rings that polynomials in named symbols live in."""

import copyreg
from collections.abc import Iterable

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx


def ring(names: Iterable[str]) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(tuple(sorted(set(names))) or ("p",), "degrevlex")


def symbols_of(polynomial: fmpq_mpoly) -> list[str]:
    degrees = zip(polynomial.context().names(), polynomial.degrees(), strict=True)
    return [name for name, degree in degrees if degree > 0]


def in_one_ring(polynomials: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
    given = list(polynomials)
    common = ring(name for each in given for name in symbols_of(each))
    return [each.project_to_context(common) for each in given]


def _from_terms(names: tuple[str, ...], terms: dict[tuple[int, ...], fmpq]) -> fmpq_mpoly:
    return ring(names).from_dict(terms)


# So that models and results with symbols can go to other processes.
copyreg.pickle(fmpq_mpoly, lambda it: (_from_terms, (it.context().names(), it.to_dict())))
