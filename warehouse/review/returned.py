"""The answers in a file of findings that a maker has returned."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.pipeline.numbers import show
from hangerdb.warehouse.review.answers import Answer, understood
from hangerdb.warehouse.review.findings import Finding
from hangerdb.warehouse.schedule.sheets import Cell, Sheet, Unreadable, read_sheets

USED = ("key", "answer", "answerreason")
ECHOED = ("size", "field")
"""Columns that must still describe the finding that the key names."""


@dataclass(frozen=True)
class Reply:
    """One row in which the maker wrote something."""

    place: str
    """`line 12`, or `sheet findings, row 12`."""
    key: str
    answer: Answer
    reason: str
    echoed: dict[str, str]
    trouble: str | None
    """Why the answer cannot be used."""

    def describes(self, finding: Finding) -> bool:
        """False where some columns were sorted and others were not. A spreadsheet may have respelled the text."""
        return all(_bare(text) == _bare(getattr(finding, name) or "") for name, text in self.echoed.items())


def read_replies(path: Path) -> list[Reply]:
    """The rows with an answer or a reason, from every sheet that has the columns `key` and `answer`."""
    sheets = [sheet for sheet in read_sheets(path, _is_header) if any(_is_header(line.cells) for line in sheet.lines)]
    if not sheets:
        raise HangerdbError(
            f"{path}: no row has the headings `key` and `answer`. Give the findings of `hangerdb export`, with both."
        )
    return [reply for sheet in sheets for reply in _replies(sheet, path)]


def _bare(cell: Cell) -> str:
    return "".join(sign for sign in str(cell).casefold() if sign.isascii() and sign.isalnum())


def _is_header(cells: list[Cell]) -> bool:
    return {"key", "answer"} <= set(map(_bare, cells))


def _replies(sheet: Sheet, path: Path) -> Iterator[Reply]:
    names: list[str] = []
    for number, cells in sheet.lines:
        place = f"sheet {sheet.name}, row {number}" if sheet.name else f"line {number}"
        if _is_header(cells):
            names = list(map(_bare, cells))
            if twice := next((name for name in USED if names.count(name) > 1), None):
                raise HangerdbError(f"{path}, {place}: two columns are called `{twice}`. Remove one.")
        elif names and (reply := _reply(place, names, cells, sheet.delimiter)):
            yield reply


def _reply(place: str, names: list[str], cells: list[Cell], delimiter: str | None) -> Reply | None:
    row = dict(zip(names, cells, strict=False))
    key, answer, reason = (row.get(name, "") for name in USED)
    beyond = [cell for index, cell in enumerate(cells) if cell != "" and not any(names[index : index + 1])]
    trouble = None
    if delimiter and isinstance(cells[0], Unreadable):
        trouble = f"The line cannot be read: {cells[0].reason}."
    elif answer == reason == "" and not beyond:
        return None
    elif isinstance(answer, Unreadable):
        trouble = f"The answer cannot be read: {answer.reason}."
    elif isinstance(answer, date):
        trouble = f"The spreadsheet has made a date of the answer ({answer:%Y-%m-%d}). Ask for the number again."
    elif answer == "":
        trouble = f"The answer is empty, but the row says: {' '.join(map(_text, (reason, *beyond))).strip()}"
    elif delimiter == "," and _is_split(answer, cells[names.index("answer") + 1 :]):
        trouble = f"A decimal comma may have cut the answer in two, after {answer}. Write it with a point."
    elif not key:
        trouble = "The row has no key."
    # Only text with a letter is compared: of a model called 3/4, a spreadsheet makes a date.
    echoed = {name: text for name in ECHOED if isinstance(text := row.get(name), str) and text.lower() != text.upper()}
    said = understood(answer if isinstance(answer, str | float) else _text(answer))
    why = (delimiter or " ").join(filter(None, map(_text, (reason, *beyond))))
    return Reply(place, _bare(key), said, why, echoed, trouble)


def _is_split(answer: Cell, following: list[Cell]) -> bool:
    after = str(following[0]).lower().removesuffix("kn").removesuffix("mm").strip() if following else ""
    return str(answer).isdecimal() and after.isdecimal()


def _text(cell: Cell) -> str:
    if isinstance(cell, Unreadable):
        return f"({cell.reason})"
    return f"{cell:%Y-%m-%d}" if isinstance(cell, date) else show(cell)
