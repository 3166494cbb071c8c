"""Options and output that the commands share."""

import json
import os
import re
import sys
import textwrap
from dataclasses import asdict, is_dataclass
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, TextIO

import typer

DbOption = Annotated[
    Path | None,
    typer.Option("--db", help="The warehouse file. Default: $HANGERDB_DB, else hangers.duckdb.", show_default=False),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]

NARROWEST_LINE = 20
_LEAD = re.compile(r" *(?:(?:[-*•]|\d+\.) +)?")
"""A line's indent, and the mark or number of a list item."""
_ONE_PIECE = re.compile(r"`[^`]+`|\d (?:mm|k?N)\b")
_COMMAND = re.compile(r" +(?:\$ )?hangerdb ")
_GLUE = "\0"


def say(message: str) -> None:
    """A message for the user, apart from the results, wrapped to the terminal."""
    print(wrapped(message, line_width(sys.stderr)), file=sys.stderr)


def show(text: str) -> None:
    """Sentences that are part of the results, wrapped to the terminal."""
    print(wrapped(text, line_width(sys.stdout)))


def line_width(stream: TextIO) -> int | None:
    """The width of the stream's terminal. A file or pipe has none, so that its lines can be searched.

    That holds even with `COLUMNS`, which a program that has loaded readline sets for all that it starts.
    """
    if not stream.isatty():
        return None
    if (columns := os.environ.get("COLUMNS", "")).isdecimal() and int(columns):
        return max(int(columns), NARROWEST_LINE)
    try:
        return max(os.get_terminal_size(stream.fileno()).columns or 80, NARROWEST_LINE)
    except (OSError, ValueError):
        return 80


def wrapped(text: str, width: int | None) -> str:
    """Each line broken between words, under its own indent. Paths and commands stay whole, so they can be copied."""
    if width is None:
        return text
    return "\n".join(_wrapped_line(line, width) for line in text.split("\n"))


def _wrapped_line(line: str, width: int) -> str:
    if len(line) <= width or _COMMAND.match(line):
        return line
    indent = " " * (lead.end() if (lead := _LEAD.match(line)) else 0)
    fits = width - len(indent)
    glued = _ONE_PIECE.sub(lambda piece: piece[0].replace(" ", _GLUE) if len(piece[0]) < fits else piece[0], line)
    lines = textwrap.fill(glued, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
    return lines.replace(_GLUE, " ")


def print_json(value: Any) -> None:
    """Print a result as JSON, with numbers as numbers."""
    print(json.dumps(value, indent=2, ensure_ascii=False, default=_plain))


def _plain(value: Any) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    return float(value) if isinstance(value, Decimal) else str(value)
