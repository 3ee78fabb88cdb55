"""exactrel vectors"""

from typing import Any

import click

from exactrel.analysis.vectors import Vectors, vectors
from exactrel.cli import common
from exactrel.errors import LimitError
from exactrel.model.model import Model
from exactrel.numbers.digits import integer_text
from exactrel.output.as_json import without_absent
from exactrel.output.as_text import heading_lines, provenance

_MAX_LISTED_STATES = 30_000_000


@click.command("vectors")
@common.model_argument
@click.option("--cuts", is_flag=True, help="The minimal cut vectors.")
@click.option("--count", "count_only", is_flag=True, help="Count them, and list none.")
@common.demand_option
@common.cross_check_option
@common.limit_options
@common.json_option
def command(model: Model, count_only: bool, as_json: bool, **options: Any) -> int:
    """The minimal path vectors of each demand of MODEL."""
    families = vectors(model, **options)
    names, code = model.component_names, common.OK
    if not count_only and sum(each.count for each in families) * len(names) > _MAX_LISTED_STATES:
        cause = "there are too many vectors to list, so they are only counted (--count)"
        count_only, code = True, common.complain(LimitError(cause))
    if as_json:
        results = [_json(each, count_only) for each in families]
        common.print_json({"results": results, "components": names}, model.notes)
        return code
    as_sets = options["cuts"] and model.structure.has_top_event

    def show(states: tuple[int, ...]) -> str:
        failed = (name for name, state in zip(names, states, strict=True) if state == 0)
        return f"{{{', '.join(failed)}}}" if as_sets else str(states)

    legend = "sets of failed events" if as_sets else f"states of {', '.join(names)}"
    common.print_lines([*heading_lines(model), legend])
    for each in families:
        kind = "cut" if options["cuts"] else "path"
        how = provenance(each.method, each.checked_by)
        lines = [
            "",
            f"demand {each.demand}: {integer_text(each.count)} minimal {kind} vectors ({how})",
        ]
        lines += [f"  every permutation of {pattern}" for pattern in each.patterns or ()]
        common.print_lines(lines + ([] if count_only else [f"  {show(v)}" for v in sorted(each)]))
    return code


def _json(family: Vectors, count_only: bool) -> dict[str, object]:
    return without_absent(
        demand=family.demand,
        count=integer_text(family.count),
        patterns=family.patterns,
        vectors=None if count_only else sorted(family),
        method=family.method,
        checked_by=family.checked_by,
    )
