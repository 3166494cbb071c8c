"""The headings and cells of the two files that a maker brings: a product list, and a published load table."""

import re
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.schedule.quantities import KNOWN_UNITS, MILLIMETRE, quantity
from hangerdb.warehouse.schedule.sheets import Cell, Line, Sheet, Unreadable
from hangerdb.warehouse.schedule.vocabulary import plain

LENGTHS = ("width", "height", "thickness", "blank")
NO_VALUE = frozenset({"", "-", "--", "–", "—", "n/a", "n.a.", "na", "null", "none", "nan"})
_SIGNS = str.maketrans({"×": " x ", "°": " "})
_SYMBOLS = {"width": ("b", "w", "a"), "height": ("h", "b"), "thickness": ("t", "s"), "size": ("b", "w", "x", "h")}


@cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("headings.toml").read_text(encoding="utf-8"))


@cache
def _fields() -> dict[str, tuple[int, str]]:
    """The field of each heading, after its rank."""
    listed = _vocabulary()["columns"].items()
    ranked = ((text, n, field) for field, texts in listed for n, text in enumerate(texts.split(",")))
    return {"".join(word for word in words(text) if word != "in"): (n, field) for text, n, field in ranked}


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The words and numbers of a text, in lower case and without accents. `valueKN` is two words."""
    parted = re.sub(r"(?<=[a-z]{2})(?<!da)(?=[A-Z])", " ", text).translate(_SIGNS)
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain(parted)))


def meanings(topic: str, text: str) -> list[str]:
    """What a text says of flanges, nailing, direction, basis or kind."""
    patterns = _vocabulary()[topic].items()
    return [meaning for meaning, pattern in patterns if any(re.fullmatch(pattern, word) for word in words(text))]


def unit_of(text: str) -> str | None:
    """The unit that a heading names last. A single letter is a unit only in brackets or at the end."""
    if words(text) in (("kn",), ("dan",)):
        return words(text)[0]
    bracketed = [word for part in re.findall(r"[(\[]([^()\[\]]*)[)\]]", text) for word in words(part)]
    parts = words(text)
    plain = [word for at, word in enumerate(parts) if at and (len(word) > 1 or (at == len(parts) - 1 and word != "t"))]
    return next((word for word in reversed(plain + bracketed) if word in KNOWN_UNITS), None)


def field_of(heading: str) -> tuple[int, str] | None:
    """The field that a heading names, after the rank of that wording. `Width B [mm]` names the width."""
    unit = unit_of(heading)
    parts = [word for word in words(heading) if word not in (unit, "in")]
    if found := _fields().get("".join(parts)):
        return found
    for field, symbols in _SYMBOLS.items():
        found = _fields().get("".join(word for word in parts if word not in symbols))
        if found and found[1] == field:
            return found
    return None


def fields_in(headings: Iterable[Cell]) -> dict[str, int]:
    """The column of each field that a row of headings names."""
    texts = [cell if isinstance(cell, str) and len(cell) < 80 else "" for cell in headings]
    ranked = sorted(((*found, index) for index, text in enumerate(texts) if (found := field_of(text))), reverse=True)
    columns = {field: index for _, field, index in ranked}
    # Where A is the width, B is the height: a letter alone says too little.
    if "width" in columns and "height" not in columns and words(texts[columns["width"]])[0] == "b":
        del columns["width"]
    return columns


def place(path: Path, sheet: Sheet, line: Line) -> str:
    """Where a line stands, as an editor or a spreadsheet shows it."""
    return f"{path.name}, sheet {sheet.name}, row {line.number}" if sheet.name else f"{path.name}, line {line.number}"


def text_of(cell: Cell) -> str:
    """A cell as text, without what a spreadsheet adds to keep it text. A whole number has no decimals."""
    if isinstance(cell, Unreadable):
        raise UsageError(cell.reason)
    if isinstance(cell, date):
        raise UsageError(f"{cell:%Y-%m-%d} is a date: the spreadsheet may have taken a number for one")
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    text = re.sub(r'^="(.*)"$', r"\1", cell).removeprefix("'")
    return "" if text.casefold() in NO_VALUE else text


@dataclass(frozen=True)
class Record:
    """One line under its headings. What cannot be read is a UsageError."""

    cells: Sequence[Cell]
    headings: Sequence[str]
    columns: dict[str, int]
    decimal_mark: str | None

    def cell(self, index: int | None) -> Cell:
        """The cell of a column; empty beyond the end of the line."""
        return self.cells[index] if index is not None and index < len(self.cells) else ""

    def text(self, field: str) -> str:
        """The text of a field; empty if there is none."""
        text = text_of(self.cell(self.columns.get(field)))
        return re.sub(r"^(\d{4,})[.,]0$", r"\1", text)  # An article number that a program took for a decimal.

    @property
    def is_total(self) -> bool:
        """Whether it is a row of totals. A French nailing can be `total` too."""
        first = next(((at, cell) for at, cell in enumerate(self.cells) if cell != ""), None)
        if first is None or not isinstance(first[1], str) or first[0] == self.columns.get("nailing"):
            return False
        return bool(meanings("row", "".join(words(first[1]))))

    def length(self, field: str) -> float | None:
        """A field in mm."""
        cell = self.cell(self.columns.get(field))
        if not text_of(cell) or isinstance(cell, Unreadable):
            return None
        unit = unit_of(self.headings[self.columns[field]])
        if unit and unit not in MILLIMETRE:
            raise UsageError(f"the unit of the {field} must be {' or '.join(MILLIMETRE)}")
        try:
            found = quantity(cell, MILLIMETRE, unit, self.decimal_mark)
        except UsageError as error:
            raise UsageError(f"{field}: {error}") from None
        if found <= 0:
            raise UsageError(f"the {field} must be above zero")
        return found
