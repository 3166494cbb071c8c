"""Options and output that the commands share."""

import json
import sys
from dataclasses import asdict, is_dataclass
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

DbOption = Annotated[
    Path | None,
    typer.Option("--db", help="The warehouse file. Default: $HANGERDB_DB, else hangers.duckdb.", show_default=False),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def say(message: str) -> None:
    """A message for the user, apart from the results."""
    print(message, file=sys.stderr)


def print_json(value: Any) -> None:
    """Print a result as JSON, with numbers as numbers."""
    print(json.dumps(value, indent=2, ensure_ascii=False, default=_plain))


def _plain(value: Any) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    return float(value) if isinstance(value, Decimal) else str(value)
