"""What has checked a result, or why nothing has."""

from collections.abc import Sequence
from typing import Protocol

_NEED_NO_CHECK = ("definition", "enumeration")
_NO_SECOND_METHOD = "no second method computes this, whatever the flags"


class Evidence(Protocol):
    @property
    def method(self) -> str | None: ...

    @property
    def checked_by(self) -> tuple[str, ...]: ...

    @property
    def not_checked(self) -> str | None: ...


def why_not_checked(result: Evidence) -> str | None:
    """None if the whole result has a second opinion, or is its own definition."""
    if result.not_checked or result.checked_by or result.method in (None, *_NEED_NO_CHECK):
        return result.not_checked
    return _NO_SECOND_METHOD


def joint_checks(parts: Sequence[Evidence]) -> tuple[tuple[str, ...], str | None]:
    """`checked_by` and `not_checked` of a result that rests on all these."""
    reason = next(filter(None, map(why_not_checked, parts)), None)
    names = dict.fromkeys(name for part in parts for name in part.checked_by)
    covering = tuple(name for name in names if all(name in part.checked_by for part in parts))
    return covering if reason else tuple(names), reason
