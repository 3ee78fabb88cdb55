"""Every structure. The reader, the schema, generated cases and the manual all read this list."""

from exactrel.registry import Registry
from exactrel.structures.structure import Structure

STRUCTURES = Registry[type[Structure]](
    "kind",
    "exactrel.structures",
    (
        "weighted",
        "blocks",
        "k_out_of_n",
        "network",
        "unions",
        "fault_tree",
        "safety_function",
        "consecutive",
        "window",
    ),
    name_in="kind",
)
