"""The entry point. It imports only the command that is run, to keep start-up short."""

import importlib
from collections.abc import Sequence

import click

from exactrel._version import __version__
from exactrel.cli.common import complain
from exactrel.errors import ExactrelError, LimitError

_COMMANDS = (
    "evaluate",
    "audit",
    "casebook",
    "vectors",
    "bounds",
    "properties",
    "importance",
    "curve",
    "formula",
    "gaussian",
    "optimize",
    "screen",
    "conform",
    "serve",
    "export",
    "checker",
    "init",
    "schema",
    "methods",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"exactrel.cli.{cmd_name}").command
        return command


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "show_default": True}
)
@click.version_option(__version__, prog_name="exactrel")
def _exactrel() -> None:
    """The reliability of multi-state systems, exactly.

    \b
    Exit codes: 0 all is well; 1 a claim is refuted or a check fails;
    2 bad input; 3 undecided, or a limit was reached.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        return int(_exactrel.main(arguments, "exactrel", standalone_mode=False))
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except ExactrelError as error:
        return complain(error)
    except MemoryError:
        return complain(LimitError("the machine has no more memory"))
