"""What a model's author says about it. None of this changes a result."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from exactrel.reading.labels import Label
from exactrel.reading.sections import Table


@dataclass(frozen=True)
class Documentation:
    document: str | None = None
    revision: str | None = None
    assumptions: tuple[str, ...] = ()
    components: Mapping[str, Table] = field(default_factory=dict)
    """Their keys as they were written, before any parameter had a value."""
    labels: Mapping[str, Label] = field(default_factory=dict)
    """Of the components that have any."""
