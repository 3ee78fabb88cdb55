"""Hypothesis strategies for small models. This module is public."""

from hypothesis import strategies as st

from exactrel.conformance.cases import Description
from exactrel.conformance.generate import STANDARD_FAMILIES
from exactrel.conformance.generate import families as all_families
from exactrel.errors import InputError, unknown


def models(*families: str) -> st.SearchStrategy[Description]:
    """A strategy for descriptions that `build` accepts, small enough to enumerate.

    Args:
        families: The kinds of model; by default the standard ones.

    Returns:
        A Hypothesis strategy.

    Raises:
        InputError: A family is unknown.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=1, database=None)
    ... @given(models("network"))
    ... def show_the_kind(description):
    ...     print(description["system"]["kind"])
    >>> show_the_kind()
    network
    """
    makers = all_families()
    for family in families:
        if family not in makers:
            raise InputError(unknown("family", family, makers))

    @st.composite
    def described(draw: st.DrawFn) -> Description:
        family = draw(st.sampled_from(families or STANDARD_FAMILIES))
        return makers[family](lambda least, most: draw(st.integers(least, most)))

    return described()
