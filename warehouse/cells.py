"""Values as the text of a cell, safe for a spreadsheet to open."""

import csv
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TextIO

FORMULA_STARTS = tuple("=+-@＝＋－＠")
LIST_SEPARATOR = " | "
"""Between the items of a list. A comma would let a spreadsheet read two article numbers as one decimal."""


@dataclass(frozen=True)
class Dialect:
    """How a CSV file is written. The default is RFC 4180."""

    delimiter: str = ","
    decimal: str = "."
    encoding: str = "utf-8"
    line_end: str = "\r\n"


def looks_like_formula(text: str) -> bool:
    """Whether a spreadsheet might compute this text."""
    return text.startswith(("\t", "\r")) or text.lstrip().startswith(FORMULA_STARTS)


def defuse(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet might compute it. Give it text only, not numbers."""
    return f"'{text}" if looks_like_formula(text) else text


def is_number(value: Any) -> bool:
    """Whether the value is a number, which a truth value is not."""
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def cell_text(value: Any) -> str:
    """A value as text: nothing for NULL, a number in full and without an exponent, a list joined."""
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return _float_text(float(value))
    if isinstance(value, list | tuple):
        return LIST_SEPARATOR.join(map(cell_text, value))
    if isinstance(value, Mapping):
        return json.dumps(value, ensure_ascii=False, default=str)
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def _float_text(value: float) -> str:
    text = repr(value)
    if "e" in text and math.isfinite(value) and 1e-12 < abs(value) < 1e21:
        return f"{Decimal(text):f}"
    return text.removesuffix(".0")


def write_csv(stream: TextIO, columns: Sequence[str], rows: Iterable[Sequence[Any]], dialect: Dialect) -> None:
    """Write a header and rows. Numbers get the dialect's decimal mark; text is defused."""

    def field(value: Any) -> str:
        text = cell_text(value)
        return text.replace(".", dialect.decimal) if is_number(value) else defuse(text)

    writer = csv.writer(stream, delimiter=dialect.delimiter, lineterminator=dialect.line_end)
    writer.writerow(map(field, columns))
    writer.writerows(map(field, row) for row in rows)
