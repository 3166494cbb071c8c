"""The `hangerdb` entry point. It imports only the command that is run, to start fast."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Collection
from importlib import import_module
from typing import Annotated

import typer

from hangerdb.cli.common import say
from hangerdb.pipeline.encoding import as_text
from hangerdb.pipeline.errors import HangerdbError, UsageError

COMMANDS = {
    "build": "Read ETAs into a new warehouse.",
    "add": "Take in a new ETA or a new issue.",
    "diff": "Show what changed between two issues of an ETA.",
    "confirm": "Record that the profile was compared with an issue.",
    "remove": "Take an issue out again.",
    "tables": "Show the tables of any document, as they are read.",
    "verify": "Read every number again with two other PDF readers.",
    "findings": "List what was repaired, doubted or found missing.",
    "settle": "Decide findings: as printed, or another value.",
    "capacity": "Say what a hanger carries.",
    "select": "Find the hangers that fit a joist and carry its loads.",
    "check": "Check a list of connections.",
    "sql": "Run a query on the warehouse.",
    "schema": "List the views, columns and macros.",
    "export": "Write each manufacturer's tables to a folder.",
    "compare": "Compare a published load table with the ETA.",
    "serve": "Serve the web page on this machine.",
}
"""Each is the function `command` of the module of that name. `--help` lists them from here, and imports none."""


def make_app(commands: Collection[str] = COMMANDS) -> typer.Typer:
    """The application. Only the named commands can be run; the others are just listed."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

    @app.callback()
    def hangerdb(
        version: Annotated[
            bool, typer.Option("--version", help="Show the version and exit.", callback=_print_version, is_eager=True)
        ] = False,
    ) -> None:
        """Joist hanger ETAs as one checked DuckDB warehouse, and the capacities that follow from it."""

    for name, summary in COMMANDS.items():
        function = import_module(f"hangerdb.cli.{name}").command if name in commands else lambda: None
        app.command(name, short_help=summary)(function)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"hangerdb {version('hangerdb')}")
        raise typer.Exit


def _print_any_character() -> None:
    """Results hold γ and ρ. A file or pipe gets UTF-8 whatever the locale; a terminal, escapes for what it lacks."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def main(arguments: list[str] | None = None) -> None:
    """Run one command and exit: 0 done, 1 a check or a file failed, 2 wrong use."""
    arguments = sys.argv[1:] if arguments is None else arguments
    atexit.register(gc.freeze)  # Spares the interpreter a last collection of all that the libraries hold.
    _print_any_character()
    named = [argument for argument in arguments if argument in COMMANDS][:1]
    try:
        make_app(named)(arguments, prog_name="hangerdb")
    except HangerdbError as error:
        say(as_text(f"hangerdb: {error}"))
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except Exception as error:
        if os.environ.get("HANGERDB_DEBUG"):
            raise
        say(f"hangerdb: {type(error).__name__}: {error} (HANGERDB_DEBUG=1 shows where)")
        sys.exit(1)
