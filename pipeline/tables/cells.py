"""What a cell holds, by its form alone, and a row on its way to records."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import bare, is_dash, number, parse_range
from hangerdb.pipeline.records import Field, Remark

Cells = list[Cell]
Form = Literal["empty", "dash", "word", "number", "measure", "several", "size"]
"""`measure` is a number with its unit, `several` is `12 / 8` and `size` is `60 x 100`."""
FIGURES: frozenset[Form] = frozenset({"number", "measure", "several", "size"})

_PLAIN = re.compile(r"[0-9]{1,9}(?:[.,][0-9]{1,9})?")
"""Nearly every cell is such a number, and needs no closer look."""
_UNIT = re.compile(r"[\[(] ?(?:mm|kN) ?[\])]")
_DITTO = re.compile(r"""[-– ]*(?:["″”“„〃»]|''|,,|//|do\.|ditto|dito|dto\.|idem|j\.w\.)[-– ]*""", re.IGNORECASE)
_BETWEEN_VALUES = re.compile(r" ?[/;|+] ?| ?[(\[](?=[\d-])")
_TIMES = re.compile(r"(?<=\d) ?[xX×] ?(?=\d)")


@lru_cache(maxsize=1 << 14)
def numbers_in(text: str) -> tuple[str, ...]:
    """The numbers that stand in a cell, without units and specks between them. None if words stand among them."""
    if _PLAIN.fullmatch(text) or (number(text) is not None and not re.search(r"\d \d", text)):
        return (text,)
    words = [word for word in bare(_UNIT.sub(" ", text)).split() if re.search(r"[^\W_]", word)]
    return tuple(words) if all(number(word) is not None for word in words) else ()


@lru_cache(maxsize=1 << 14)
def values_in(text: str) -> tuple[str, ...]:
    """The values of a cell that holds several on purpose: `60 x 100`, `12 / 8`, `15,9 (8,6)`. Else none."""
    if _PLAIN.fullmatch(text):
        return ()
    plain = bare(text).removesuffix("mm").rstrip(")] ")
    for divider in (_TIMES, _BETWEEN_VALUES):
        pieces = divider.split(plain)
        if len(pieces) > 1 and all(parse_range(piece) or is_dash(piece) for piece in pieces):
            return tuple(pieces)
    return ()


@lru_cache(maxsize=1 << 16)
def form_of(text: str) -> Form:
    """The form of a cell's text."""
    if _PLAIN.fullmatch(text):
        return "number"
    if is_dash(text) or is_ditto(text):
        return "dash"
    if not re.search(r"[^\W_]", bare(text)):
        return "empty"
    if text.endswith("%") or "_{" in text:
        return "word"
    if values_in(text) and not parse_range(text):
        return "size" if _TIMES.search(text) else "several"
    if parse_range(text) or numbers_in(text) or re.fullmatch(r"\d+\+[\d ]+", text):
        return "measure" if re.search(r"\d ?(?:mm|kg/m\S*)$", text) else "number"
    return "word"


@lru_cache(maxsize=1 << 14)
def is_ditto(text: str) -> bool:
    """Whether a cell says "as above"."""
    return bool(_DITTO.fullmatch(text))


def is_filled(text: str) -> bool:
    """Whether a cell holds more than a dash or specks."""
    return form_of(text) not in ("empty", "dash")


def column_numbers(rows: Iterable[Cells], col: int) -> list[float]:
    """The numbers in one column."""
    return [value for row in rows if (value := number(row[col].text)) is not None]


def used_columns(body: Sequence[Cells]) -> list[int]:
    """The columns that most rows fill."""
    columns = enumerate(zip(*body, strict=True))
    return [col for col, cells in columns if 2 * sum(bool(cell.text) for cell in cells) > len(body)]


def field_of(cell: Cell) -> Field:
    """A cell as a field."""
    return Field(cell.text, cell)


def stated(**texts: str | None) -> dict[str, Field]:
    """Fields that no cell holds. None is left out."""
    return {name: Field(text) for name, text in texts.items() if text}


def unread(row: Iterable[Cell | None], why: str) -> tuple[Cell, Remark]:
    """The remark on a row that gives no record."""
    cells = [cell for cell in dict.fromkeys(row) if cell]
    printed = " | ".join(cell.text for cell in cells if cell.text)
    return cells[0], Remark("unreadable_row", why, "missing", printed=printed)


def nail_count(printed: Field, name: str) -> tuple[Field, list[Remark]]:
    """A count that may be printed for each side: `8 + 8` is 16, and so `11+1 1` can only be 22."""
    counts = [number(side.replace(" ", "")) for side in bare(printed.text).split("+")]
    if len(counts) != 2 or counts[0] is None or counts[1] is None:
        return printed, []
    total = Field(f"{counts[0] + counts[1]:g}", printed.cell)
    if counts[0] != counts[1] and name != "n_nails":
        return total, [Remark("unequal_sides", "The two sides have different counts.", "suspect", (name,))]
    broken = re.search(r"\d \d", printed.text)
    return total, [Remark("split_number", "A space stands inside a number.", fields=(name,))] if broken else []


@dataclass
class BodyRow:
    """One row of a table's body, with what was mended in which of its columns."""

    fields: list[Field]
    remarks: list[tuple[Remark, int | None]] = field(default_factory=list)
    """Each with its column; None for the whole row."""

    @classmethod
    def of(cls, cells: Cells) -> "BodyRow":
        """The row as printed."""
        return cls([Field(cell.text, cell) for cell in cells])

    def unread(self, why: str) -> tuple[Cell, Remark]:
        """The remark on it, if it gives no record."""
        return unread((cell for _, cell in self.fields), why)
