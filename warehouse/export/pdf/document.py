"""Part the tables into pages. Each part of a table has its ETA, conditions and footnotes on its page."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportlab.lib.colors import black, white
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from hangerdb.warehouse.catalogue.language import Language
from hangerdb.warehouse.catalogue.layout import Cell, Page
from hangerdb.warehouse.export.catalogue import MakersCatalogue
from hangerdb.warehouse.export.pdf.contents import Contents, Start
from hangerdb.warehouse.export.pdf.grid import HEADING_HEIGHT, Rows, draw_grid
from hangerdb.warehouse.export.pdf.style import (
    BOLD,
    BOTTOM,
    GAP,
    INK,
    LEFT,
    NOTE,
    PADDING,
    PAPER,
    PLAIN,
    ROW,
    SIZE,
    TEXT,
    TITLE,
    TOP,
    WIDTH,
    fitted,
    register_fonts,
    set_text,
)

FEWEST_ROWS = 6
"""A table begins on a page that is in use only if so many of its rows fit."""
CONTENTS_FROM = 6
"""A catalogue of so many tables begins with a table of contents."""


@dataclass(frozen=True)
class _Part:
    """As much of a table as stands on one page."""

    table: Page
    head: list[Any]
    rows: Rows
    foot: list[Any]

    @property
    def height(self) -> float:
        grid = HEADING_HEIGHT + len(self.rows) * ROW if self.rows else 0
        return float(sum(paragraph.height for paragraph in self.head + self.foot) + grid + 2 * PADDING)


def write_pdf(path: Path, catalogue: MakersCatalogue) -> None:
    """Write the catalogue. The same data gives the same bytes."""
    register_fonts()
    sheets = _paginated(catalogue.pages(), catalogue.say)
    starts: dict[int, Start] = {}
    for number, parts in enumerate(sheets):
        for part in parts:
            starts.setdefault(id(part.table), Start(part.table, number, f"table {len(starts)}"))
    contents = Contents(catalogue, list(starts.values())) if len(starts) >= CONTENTS_FROM else None
    pages = len(sheets) + (len(contents.sheets) if contents else 0)
    with path.open("wb") as file:
        canvas = Canvas(file, pagesize=PAPER, invariant=True, initialFontName=PLAIN, lang=catalogue.say.code)
        canvas.setTitle(catalogue.title)
        canvas.setCreator("hangerdb")
        for start in starts.values():
            canvas.addOutlineEntry(start.table.title, start.bookmark)
        if contents:
            for lines in contents.sheets:
                contents.draw(canvas, lines)
                _finish_page(canvas, catalogue, pages)
        for number, parts in enumerate(sheets):
            top = TOP
            for part in parts:
                if starts[id(part.table)].sheet == number:
                    canvas.bookmarkHorizontal(starts[id(part.table)].bookmark, 0, top)
                _draw(canvas, part, top, catalogue.say)
                top -= part.height + GAP
            _finish_page(canvas, catalogue, pages)
        canvas.save()


def _paginated(tables: Sequence[Page], say: Language) -> list[list[_Part]]:
    sheets: list[list[_Part]] = [[]]
    for table in tables:
        left = [(section.heading, row) for section in table.sections for row in section.rows]
        title = table.title
        while True:
            room = TOP - BOTTOM - sum(part.height + GAP for part in sheets[-1])
            part, taken = _longest_part(table, title, left, room)
            if sheets[-1] and (part.height > room or taken < min(len(left), FEWEST_ROWS)):
                sheets.append([])
                continue
            sheets[-1].append(part)
            left, title = left[taken:], f"{table.title} ({say('continued')})"
            if not left:
                break
            sheets.append([])
    return sheets


def _longest_part(table: Page, title: str, left: list[tuple[str, list[Cell]]], room: float) -> tuple[_Part, int]:
    """The part that fills the room, and its number of lines: at least one."""
    head = [set_text(title, TITLE), set_text(table.issue, TEXT), set_text(table.conditions, TEXT)]
    remarks = [set_text(text, NOTE) for text in table.remarks]
    notes = {note: set_text(f"{letter}) {note}", NOTE) for note, letter in table.letters.items()}
    part, used = _Part(table, head, [], remarks), set()
    for taken, (heading, row) in enumerate(left):
        used |= {note for cell in row for note in cell.notes}
        new: Rows = [row] if taken and heading == left[taken - 1][0] else [heading, row]
        longer = _Part(table, head, part.rows + new, [*(notes[note] for note in notes if note in used), *remarks])
        if taken and longer.height > room:
            return part, taken
        part = longer
    return part, len(left)


def _finish_page(canvas: Any, catalogue: MakersCatalogue, pages: int) -> None:
    title, notice = catalogue.title, catalogue.say("notice")
    page = catalogue.say("page", canvas.getPageNumber(), pages)
    canvas.setFillColor(INK)
    canvas.rect(LEFT, TOP + 2 * mm, WIDTH, 7 * mm, stroke=0, fill=1)
    canvas.setFillColor(white)
    canvas.setFont(BOLD, fitted(title, BOLD, 10, WIDTH - 30 * mm))
    canvas.drawString(LEFT + 2 * mm, TOP + 4.2 * mm, title)
    canvas.setFont(PLAIN, SIZE)
    canvas.drawRightString(LEFT + WIDTH - 2 * mm, TOP + 4.2 * mm, page)
    canvas.setFillColor(black)
    canvas.setFont(PLAIN, 7)
    canvas.drawString(LEFT, 10 * mm, notice)
    canvas.showPage()


def _draw(canvas: Any, part: _Part, top: float, say: Language) -> None:
    for paragraph in part.head:
        top -= paragraph.height
        paragraph.drawOn(canvas, LEFT, top)
    top -= PADDING
    if part.rows:
        draw_grid(canvas, part.table, part.rows, top, say)
        top -= HEADING_HEIGHT + len(part.rows) * ROW + PADDING
    for paragraph in part.foot:
        top -= paragraph.height
        paragraph.drawOn(canvas, LEFT, top)
