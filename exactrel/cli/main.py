"""The entry point. It imports only the command that is run, to keep start-up short."""

import importlib
import sys
from collections.abc import Sequence

import click

from exactrel._version import __version__
from exactrel.cli.common import UNDECIDED, complain, warn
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


_DEBUG = "--debug"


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
@click.option(
    _DEBUG, is_flag=True, expose_value=False, help="Show the traceback of an internal error."
)
def _exactrel() -> None:
    """The reliability of multi-state systems, exactly.

    \b
    Exit codes: 0 all is well; 1 a claim is refuted or a check fails;
    2 bad input; 3 undecided, a limit was reached, or an internal error.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if arguments is None else arguments)
    # It may stand anywhere but in the command that `conform` runs.
    own = given.index("--") if "--" in given else len(given)
    is_debugging = _DEBUG in given[:own]
    given[:own] = [each for each in given[:own] if each != _DEBUG]
    try:
        return int(_exactrel.main(given, "exactrel", standalone_mode=False))
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except ExactrelError as error:
        return complain(error)
    except MemoryError:
        return complain(LimitError("the machine has no more memory"))
    except click.Abort:
        return UNDECIDED
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        # A panic in a library written in Rust is no Exception.
        if is_debugging:
            import traceback

            traceback.print_exc()
        warn(
            f"internal error ({type(error).__name__}), so there is no result. The fault is ours, "
            f"not in your input: please report it with the model; {_DEBUG} shows more"
        )
        return UNDECIDED
