"""The words that a component or a parameter may carry for the reader of a report."""

from collections.abc import Mapping

from exactrel.reading.fields import Text
from exactrel.reading.sections import Section, keys_of, lower_keys

Label = Mapping[str, str]


class LabelSection(Section):
    """A unit is only shown, and converts nothing."""

    description: Text | None = None
    unit: Text | None = None
    source: Text | None = None


def label_in(table: object) -> Label:
    """Of a table that has been read without error."""
    keys = lower_keys(table) if isinstance(table, Mapping) else {}
    return {key: keys[key] for key in keys_of(LabelSection) if keys.get(key)}
