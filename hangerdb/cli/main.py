"""The `hangerdb` entry point. It imports only the command that is run, to start fast."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Iterable
from importlib import import_module

import typer

from hangerdb.cli.common import say
from hangerdb.pipeline.errors import HangerdbError, UsageError

COMMANDS = (
    *("build", "add", "diff", "tables", "verify", "findings"),
    *("capacity", "select", "check"),
    *("sql", "schema", "export", "serve"),
)


def make_app(commands: Iterable[str] = COMMANDS) -> typer.Typer:
    """The application with the named commands."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

    @app.callback()
    def hangerdb() -> None:
        """Joist hanger ETAs as one checked DuckDB warehouse, and the capacities that follow from it."""

    for name in commands:
        app.command(name)(import_module(f"hangerdb.cli.{name}").command)
    return app


def _print_any_character() -> None:
    """Results hold γ and ρ. A file or pipe gets UTF-8 whatever the locale; a terminal, escapes for what it lacks."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")


def main(arguments: list[str] | None = None) -> None:
    """Run one command and exit: 0 done, 1 a check or a file failed, 2 wrong use."""
    arguments = sys.argv[1:] if arguments is None else arguments
    atexit.register(gc.freeze)  # Spares the interpreter a last collection of all that the libraries hold.
    _print_any_character()
    named = arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS
    try:
        make_app(named)(arguments, prog_name="hangerdb")
    except HangerdbError as error:
        say(f"hangerdb: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except Exception as error:
        if os.environ.get("HANGERDB_DEBUG"):
            raise
        say(f"hangerdb: {type(error).__name__}: {error} (HANGERDB_DEBUG=1 shows where)")
        sys.exit(1)
