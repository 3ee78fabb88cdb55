"""Every kind of group. The reader, the schema and the manual all read this list."""

from exactrel.dependence.group import Group
from exactrel.registry import Registry

GROUPS = Registry[type[Group]](
    "kind",
    "exactrel.dependence",
    (
        "common_cause",
        "standby",
        "repair",
        "load_sharing",
        "dynamic.group",
    ),
    name_in="kind",
)
