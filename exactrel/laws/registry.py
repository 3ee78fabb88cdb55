"""Every law. The reader, the schema, generated cases and the manual all read this list."""

from exactrel.laws.law import LawKeys
from exactrel.registry import Registry

LAWS = Registry[type[LawKeys]](
    "law",
    "exactrel.laws",
    (
        "given",
        "exponential",
        "chain",
        "intervals",
        "weibull",
        "tested",
        "function_diagram",
        "unknown",
    ),
)
