"""Hypothesis strategies for small models. This module is public."""

from hypothesis import strategies as st

from exactrel.conformance.cases import Description
from exactrel.conformance.generate import FAMILIES
from exactrel.errors import InputError, unknown


def models(*families: str) -> st.SearchStrategy[Description]:
    """Descriptions that `build` accepts, small enough to enumerate. By default, of every family."""
    for family in families:
        if family not in FAMILIES:
            raise InputError(unknown("family", family, FAMILIES))

    @st.composite
    def described(draw: st.DrawFn) -> Description:
        family = draw(st.sampled_from(families or tuple(FAMILIES)))
        return FAMILIES[family](lambda least, most: draw(st.integers(least, most)))

    return described()
