"""Print rows as a table, as CSV or as JSON."""

import json
import math
import re
import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import is_dataclass
from decimal import Decimal
from enum import StrEnum
from itertools import zip_longest
from typing import Annotated, Any

import typer

from hangerdb.cli.common import line_width, wrapped
from hangerdb.warehouse.cells import Dialect, cell_text, is_number, write_csv

GAP = "  "
NARROWEST = 16
"""A column of text is not wrapped to fewer characters."""
CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class Format(StrEnum):
    """How rows are printed."""

    table = "table"
    csv = "csv"
    json = "json"


FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="How to print the rows.")]


def print_rows(
    rows: Iterable[Mapping[str, Any]],
    format: Format = Format.table,
    *,
    columns: Sequence[str] | None = None,
    decimals: Mapping[str, int] | None = None,
    under: Sequence[str] = (),
) -> None:
    """Print the `columns` of the rows, by default all. `decimals` and `under` are as in `table_lines`."""
    rows = list(rows)
    names = list(columns if columns is not None else rows[0] if rows else ())
    values = [[row.get(name) for name in names] for row in rows]
    if format == Format.json:
        objects = (json.dumps(_jsonable(dict(zip(names, row, strict=True))), ensure_ascii=False) for row in values)
        print("[" + ",\n ".join(objects) + "]")
    elif names and format == Format.csv:
        write_csv(sys.stdout, names, values, Dialect(line_end="\n"))
    elif names:
        print("\n".join(table_lines(names, values, decimals=decimals, width=line_width(sys.stdout), under=under)))


def printable(text: str) -> str:
    """The text on one line, with whatever could steer a terminal spelt out."""
    if text.isprintable():
        return text
    return CONTROL.sub(lambda match: " " if match[0] in "\t\n\r" else ascii(match[0])[1:-1], text)


def table_lines(
    columns: Sequence[str],
    rows: Sequence[Sequence[Any]],
    *,
    decimals: Mapping[str, int] | None = None,
    width: int | None = None,
    under: Sequence[str] = (),
) -> list[str]:
    """The rows in aligned columns. `decimals` rounds the named columns, and `under` has a text to go under each row.

    To fit a `width`, text is wrapped between words. If that is not enough, each row becomes a block of its own.
    """
    names = [printable(name) for name in columns]
    values = [[row[index] for row in rows] for index in range(len(columns))]
    numeric = [_holds_numbers(column) for column in values]
    texts = [_texts(column, (decimals or {}).get(name)) for name, column in zip(columns, values, strict=True)]
    texts = [_points_aligned(column) if number else column for column, number in zip(texts, numeric, strict=True)]
    widths = _widths(names, texts, numeric, width)
    template = GAP.join(
        f"{{:{'>' if number else '<'}{size}}}" for size, number in zip(widths or (), numeric, strict=False)
    )
    lines = [template.format(*names), GAP.join("-" * size for size in widths)] if widths else []
    for index, row in enumerate(zip(*texts, strict=True)):
        if widths:
            parts = zip_longest(*map(_wrapped, row, widths), fillvalue="") if width else [row]
            lines += [template.format(*part) for part in parts]
        else:
            lines += _block(index + 1, names, row, width or 0)
        if under and under[index]:
            lines += wrapped(2 * GAP + printable(under[index]), width).split("\n")
    return [line.rstrip() for line in lines]


def _holds_numbers(column: Sequence[Any]) -> bool:
    return all(is_number(value) for value in column if value is not None)


def _texts(column: Sequence[Any], decimals: int | None) -> list[str]:
    def text(value: Any) -> str:
        if decimals is not None and is_number(value):
            return "" if math.isnan(value) else f"{value:.{decimals}f}"
        if isinstance(value, float):  # 15 digits are all that a float holds; the rest is noise, as in 0.1 + 0.2.
            return "" if math.isnan(value) else cell_text(float(f"{value:.15g}"))
        return printable(cell_text(value))

    return [text(value) for value in column]


def _points_aligned(numbers: list[str]) -> list[str]:
    tails = [len(text) - text.index(".") if "." in text else 0 for text in numbers]
    longest = max(tails, default=0)
    return [text + " " * (longest - tail) for text, tail in zip(numbers, tails, strict=True)]


def _widths(names: list[str], texts: list[list[str]], numeric: list[bool], limit: int | None) -> list[int] | None:
    """The width of each column, the widest text narrowed first; None if the limit cannot be kept."""
    widths = [max(map(len, (name, *column)), default=0) or 1 for name, column in zip(names, texts, strict=True)]
    excess = sum(widths) + len(GAP) * (len(widths) - 1) - limit if limit else 0
    if excess <= 0 or not texts[0]:
        return widths
    least = [
        size if number else max(NARROWEST, len(name), *(len(word) for text in {*column} for word in text.split(" ")))
        for name, column, number, size in zip(names, texts, numeric, widths, strict=True)
    ]
    for _ in range(excess):
        narrowable = [index for index, size in enumerate(widths) if size > least[index]]
        if not narrowable:
            return None
        widths[max(narrowable, key=widths.__getitem__)] -= 1
    return widths


def _wrapped(text: str, width: int) -> list[str]:
    if len(text) <= width:
        return [text]
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False) or [""]


def _block(number: int, names: list[str], row: Sequence[str], width: int) -> Iterator[str]:
    indent = max(map(len, names))
    yield f"-- row {number} ".ljust(min(width, 40), "-")
    for name, text in zip(names, row, strict=True):
        parts = _wrapped(text.strip(), max(width - indent - len(GAP), NARROWEST))
        for label, part in zip_longest([name], parts, fillvalue=""):
            yield f"{label:<{indent}}{GAP}{part}"


def _jsonable(value: Any) -> Any:
    """The value in JSON's types. JSON has no NaN or infinity: they become null."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if is_dataclass(value):
        value = vars(value)
    if isinstance(value, Mapping):
        return {str(key): _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(item) for item in value]
    return str(value)
