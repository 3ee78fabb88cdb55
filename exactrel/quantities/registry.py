"""Every quantity. Claims, `evaluate`, the schema, the report and the manual all read this list."""

from exactrel.quantities.quantity import Quantity
from exactrel.registry import Registry

QUANTITIES = Registry[Quantity](
    "quantity",
    "exactrel.quantities",
    (
        "reliability",
        "over_time",
        "performance",
        "components",
        "vectors",
        "k_out_of_n",
        "designs",
        "signature",
    ),
)
