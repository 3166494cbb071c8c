"""What every reader returns: text lines and raw tables, the same whatever read them.

Text is in one notation: plain Unicode on one line, with subscripts as `k_{H,1}` and superscripts
and footnote marks as `12.0^{2)}`, so that a mark can never become a digit.
"""

from dataclasses import dataclass, field
from datetime import date
from itertools import repeat
from typing import Any, Literal, NamedTuple

Origin = Literal["pdf", "scan", "transcript", "extract"]

AlterationRule = Literal["text_hidden", "text_struck_out", "text_annotated", "text_stamped"]

Box = tuple[float, float, float, float]
"""Left, top, right, bottom in points, from the top left of the page as a viewer shows it."""


class Cell(NamedTuple):
    """One cell. Table, row and column count from 0; page and line from 1."""

    text: str
    row: int
    col: int
    row_span: int = 1
    col_span: int = 1
    table: int = 0
    page: int | None = None
    line: int | None = None
    box: Box | None = None
    confidence: float | None = None
    """0 to 1, where the text was recognised from an image."""
    markup: str | None = None
    """The source text, where stray markup inside a number was removed from it: `<b>1</b>70`."""


class TextLine(NamedTuple):
    """A line (in a transcript: a paragraph) outside any table."""

    text: str
    page: int | None = None
    line: int | None = None
    box: Box | None = None
    is_heading: bool = False
    is_furniture: bool = False
    """Whether it belongs to the page and not to the content, as a running header does."""


class Alteration(NamedTuple):
    """A place where the page shows something other than its file holds: text that is covered, struck out or added."""

    rule: AlterationRule
    evidence: str
    page: int
    box: Box
    status: Literal["suspect"] | None = None
    """What it makes of the cell's value. None leaves it as printed."""
    cell: Cell | None = None
    """The cell of the assembled document in which it lies, if there is one."""


@dataclass
class RawTable:
    """A grid of cells. A spanning cell stands once, at its top left position."""

    cells: list[Cell]
    n_rows: int
    n_cols: int
    number: int = 0
    page: int | None = None
    line: int | None = None
    box: Box | None = None
    caption: str = ""
    headings: tuple[str, ...] = ()
    """The headings in force, outermost first."""
    before: tuple[str, ...] = ()
    """All text between the table before and this one, headings and caption included."""

    def __getstate__(self) -> dict[str, Any]:
        """Plain tuples pass between processes several times faster than named ones."""
        return self.__dict__ | {"cells": list(map(tuple, self.cells))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__ = state | {"cells": list(map(tuple.__new__, repeat(Cell), state["cells"]))}

    def grid(self) -> list[list[Cell]]:
        """Full rows. A position that a span covers, or that nothing fills, holds an empty cell."""
        placed = {(cell.row, cell.col): cell for cell in self.cells}
        first_in_row = {cell.row: cell for cell in reversed(self.cells)}

        def empty(row: int, col: int) -> Cell:
            near = first_in_row.get(row)
            page, line = (near.page, near.line) if near else (self.page, self.line)
            return Cell("", row, col, table=self.number, page=page, line=line)

        return [[placed.get((row, col)) or empty(row, col) for col in range(self.n_cols)] for row in range(self.n_rows)]

    def rows(self) -> list[list[str]]:
        """The text of `grid()`."""
        return [[cell.text for cell in row] for row in self.grid()]


@dataclass
class Page:
    """One page as read, before tables are joined across pages and given their captions."""

    number: int
    width: float
    height: float
    blocks: list[TextLine | RawTable] = field(default_factory=list)
    """In reading order."""
    scanned: bool = False
    warnings: list[str] = field(default_factory=list)
    """What was left unread on it."""
    turn: int = 0
    """The quarter turns, clockwise, at which most of its text stands."""
    alterations: list[Alteration] = field(default_factory=list)


@dataclass
class RawDocument:
    """A whole file as read."""

    origin: Origin
    tables: list[RawTable]
    text: list[TextLine]
    pages: int | None = None
    warnings: list[str] = field(default_factory=list)
    """What the user should know about the reading, such as pages that were left unread."""
    alterations: list[Alteration] = field(default_factory=list)


class Replaced(NamedTuple):
    """An earlier issue that a cover says it replaces. The number may be that of another ETA."""

    eta: str
    issued: date | None = None


@dataclass(frozen=True)
class Identity:
    """Which ETA a document is, as its own text says."""

    eta: str | None = None
    """`ETA-23/0235`."""
    issued: date | None = None
    holder: str | None = None
    valid_until: date | None = None
    issue: str | None = None
    """The issue's label, for a document that has one in place of a date: `2.0`."""
    replaces: tuple[Replaced, ...] = field(default=(), compare=False)
    """It tells of other issues, so two identities are equal without it."""
