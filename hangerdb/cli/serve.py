"""`hangerdb serve`."""

from typing import Annotated

import typer

from hangerdb.cli.common import DbOption, say
from hangerdb.web.serve import serve


def command(
    port: Annotated[int, typer.Option(metavar="N", help="0 takes a free one.")] = 8000,
    read_only: Annotated[bool, typer.Option("--read-only", help="Take no decision and no new ETA.")] = False,
    db: DbOption = None,
) -> None:
    """Serve the web page on this machine: choose a hanger, and see any number on the page it came from.

    Example: hangerdb serve --port 8080
    """
    serve(port, db=db, read_only=read_only, ready=lambda address: say(f"Serving {address} (Ctrl+C stops it)"))
