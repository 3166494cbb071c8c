"""The catalogue as a PDF on landscape A4. Each part of a table has its ETA, conditions and footnotes on its page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import font_source_sans_pro
from reportlab.lib.colors import HexColor, black, white
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph

from hangerdb.warehouse.catalogue.language import Language
from hangerdb.warehouse.catalogue.layout import NAMES, Cell, Field, Page, heading_spans
from hangerdb.warehouse.export.catalogue import MakersCatalogue

PAPER = landscape(A4)
LEFT, WIDTH = 12 * mm, PAPER[0] - 24 * mm
TOP, BOTTOM = PAPER[1] - 19 * mm, 15 * mm
PLAIN, BOLD = "SourceSansPro-Regular", "SourceSansPro-Bold"
SIZE, HEAD_SIZE, MARK_SIZE = 8.5, 7.5, 6
ROW, PADDING, GAP = 12.5, 3, 14
WIDEST_NAME, WIDEST_NUMBER = 190, 64
FEWEST_ROWS = 6
"""A table begins on a page that is in use only if so many of its rows fit."""
INK, HEAD, STRIPE, SECTION, DOUBT = map(HexColor, ("#1F3A5F", "#DCE4EF", "#F4F6F9", "#E6E6E6", "#FFE699"))
TITLE = ParagraphStyle("title", fontName=BOLD, fontSize=13, leading=17, textColor=INK)
TEXT = ParagraphStyle("text", fontName=PLAIN, fontSize=SIZE, leading=11.5)
NOTE = ParagraphStyle("note", fontName=PLAIN, fontSize=HEAD_SIZE, leading=9.8)
HEADING = ParagraphStyle("heading", fontName=BOLD, fontSize=HEAD_SIZE, leading=8.5, alignment=1, textColor=INK)
_SYMBOL = re.compile(r"\b([A-Za-zγρ])_(\w+(?:,[A-Z]\w*)*)")

Rows = list[str | list[Cell]]
"""Sub-headings and lines."""


@dataclass(frozen=True)
class _Part:
    """As much of a table as stands on one page."""

    table: Page
    head: list[Any]
    rows: Rows
    foot: list[Any]

    @property
    def height(self) -> float:
        grid = (len(self.rows) + 4) * ROW if self.rows else 0
        return float(sum(paragraph.height for paragraph in self.head + self.foot) + grid + 2 * PADDING)


def write_pdf(path: Path, catalogue: MakersCatalogue) -> None:
    """Write the catalogue. The same data gives the same bytes."""
    _register_fonts()
    say = catalogue.say
    sheets = _paginated(catalogue.pages(), say)
    with path.open("wb") as file:
        canvas = Canvas(file, pagesize=PAPER, invariant=True, initialFontName=PLAIN, lang=say.code)
        canvas.setTitle(catalogue.title)
        canvas.setCreator("hangerdb")
        marked: set[int] = set()
        for number, parts in enumerate(sheets, start=1):
            _frame(canvas, catalogue.title, say("notice"), say("page", number, len(sheets)))
            top = TOP
            for part in parts:
                if id(part.table) not in marked:
                    marked.add(id(part.table))
                    canvas.bookmarkHorizontal(str(len(marked)), 0, top)
                    canvas.addOutlineEntry(part.table.title, str(len(marked)))
                _draw(canvas, part, top, say)
                top -= part.height + GAP
            canvas.showPage()
        canvas.save()


@cache
def _register_fonts() -> None:
    """The fonts that every PDF reader has lack Polish and Greek letters."""
    for name in PLAIN, BOLD:
        registerFont(TTFont(name, Path(font_source_sans_pro.font_directory, f"{name}.ttf")))


def _paragraph(text: str, style: Any, width: float = WIDTH) -> Any:
    paragraph = Paragraph(_SYMBOL.sub(r'\1<sub rise="1.5" size="6">\2</sub>', escape(text)), style)
    paragraph.wrap(width, PAPER[1])
    return paragraph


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
    head = [_paragraph(title, TITLE), _paragraph(table.issue, TEXT), _paragraph(table.conditions, TEXT)]
    remarks = [_paragraph(text, NOTE) for text in table.remarks]
    notes = {note: _paragraph(f"{letter}) {note}", NOTE) for note, letter in table.letters.items()}
    part, used = _Part(table, head, [], remarks), set()
    for taken, (heading, row) in enumerate(left):
        used |= {note for cell in row for note in cell.notes}
        new: Rows = [row] if taken and heading == left[taken - 1][0] else [heading, row]
        longer = _Part(table, head, part.rows + new, [*(notes[note] for note in notes if note in used), *remarks])
        if taken and longer.height > room:
            return part, taken
        part = longer
    return part, len(left)


def _frame(canvas: Any, title: str, notice: str, page: str) -> None:
    canvas.setFillColor(INK)
    canvas.rect(LEFT, TOP + 2 * mm, WIDTH, 7 * mm, stroke=0, fill=1)
    canvas.setFillColor(white)
    canvas.setFont(BOLD, _fitted(title, BOLD, 10, WIDTH - 30 * mm))
    canvas.drawString(LEFT + 2 * mm, TOP + 4.2 * mm, title)
    canvas.setFont(PLAIN, SIZE)
    canvas.drawRightString(LEFT + WIDTH - 2 * mm, TOP + 4.2 * mm, page)
    canvas.setFillColor(black)
    canvas.setFont(PLAIN, 7)
    canvas.drawString(LEFT, 10 * mm, notice)


def _fitted(text: str, font: str, size: float, room: float) -> float:
    """The size of type at which the text fits."""
    return float(min(size, size * room / (stringWidth(text, font, size) or 1)))


def _draw(canvas: Any, part: _Part, top: float, say: Language) -> None:
    for paragraph in part.head:
        top -= paragraph.height
        paragraph.drawOn(canvas, LEFT, top)
    top -= PADDING
    if part.rows:
        edges = _edges(part.table, say)
        _draw_headings(canvas, part.table, edges, top, say)
        top -= 4 * ROW
        _draw_rows(canvas, part, edges, top, say)
        top -= len(part.rows) * ROW + PADDING
    for paragraph in part.foot:
        top -= paragraph.height
        paragraph.drawOn(canvas, LEFT, top)


def _edges(table: Page, say: Language) -> list[float]:
    """Where each column begins, and the last one ends. Numbers share the room that the names leave."""
    rows = [row for section in table.sections for row in section.rows]
    widths = []
    for at, field in enumerate(table.fields):
        width = max(stringWidth(word, BOLD, HEAD_SIZE) for word in field.headings(say)[-1].split())
        if field.name in NAMES:
            width = max(width, *(stringWidth(str(row[at].value or ""), PLAIN, SIZE) + PADDING for row in rows))
        widths.append(min(max(width, 34 if field.basis else 0) + 1.5 * PADDING, WIDEST_NAME))
    spare = (WIDTH - sum(widths)) / len(widths)
    widths = [width + min(spare, WIDEST_NUMBER / 2) if spare > 0 else width * WIDTH / sum(widths) for width in widths]
    return [LEFT + sum(widths[:count]) for count in range(len(widths) + 1)]


def _draw_headings(canvas: Any, table: Page, edges: list[float], top: float, say: Language) -> None:
    levels = (top, top - 1.1 * ROW, top - 2.8 * ROW, top - 4 * ROW)
    canvas.setStrokeColor(white)
    canvas.setLineWidth(0.8)
    for (first, left, last, right), text in heading_spans([field.headings(say) for field in table.fields]):
        width, height = edges[right + 1] - edges[left], levels[first] - levels[last + 1]
        canvas.setFillColor(HEAD)
        canvas.rect(edges[left], levels[last + 1], width, height, stroke=1, fill=1)
        paragraph = next(_headings(text, width - 1, height))
        paragraph.drawOn(canvas, edges[left] + 0.5, levels[last + 1] + (height - paragraph.height) / 2 + 0.5)


def _headings(text: str, width: float, height: float) -> Iterator[Any]:
    """The heading in each size of type at which it fits its cell without a broken word, and last in the smallest."""
    size = min(_fitted(word, BOLD, HEAD_SIZE, width - 1) for word in text.split())
    for factor in (1, 0.9, 0.8, 0.7):
        style = ParagraphStyle("fitted", HEADING, fontSize=size * factor, leading=1.13 * size * factor)
        paragraph = _paragraph(text, style, width)
        if paragraph.height <= height:
            yield paragraph
    yield paragraph


def _draw_rows(canvas: Any, part: _Part, edges: list[float], top: float, say: Language) -> None:
    fields, bottom = part.table.fields, top - len(part.rows) * ROW
    for number, row in enumerate(part.rows, start=1):
        low = top - number * ROW
        if isinstance(row, str) or number % 2:
            canvas.setFillColor(SECTION if isinstance(row, str) else STRIPE)
            canvas.rect(LEFT, low, edges[-1] - LEFT, ROW, stroke=0, fill=1)
        canvas.setFillColor(black)
        if isinstance(row, str):
            canvas.setFont(BOLD, HEAD_SIZE)
            canvas.drawString(LEFT + PADDING, low + 3.5, row)
            continue
        for at, (field, cell) in enumerate(zip(fields, row, strict=True)):
            _draw_cell(canvas, field, cell, part.table.marks(cell), (edges[at], edges[at + 1], low), say)
    canvas.setStrokeColor(INK)
    canvas.setLineWidth(0.5)
    canvas.line(LEFT, bottom, edges[-1], bottom)
    for at in range(1, len(fields)):
        if fields[at].nailing != fields[at - 1].nailing:
            canvas.line(edges[at], top + 4 * ROW, edges[at], bottom)


def _draw_cell(
    canvas: Any, field: Field, cell: Cell, marks: str, box: tuple[float, float, float], say: Language
) -> None:
    left, right, low = box
    value, line = cell.value, low + 3.5
    if cell.in_doubt:
        canvas.setFillColor(DOUBT)
        canvas.rect(left, low, right - left, ROW, stroke=0, fill=1)
        canvas.setFillColor(black)
    if isinstance(value, str):
        canvas.setFont(PLAIN, _fitted(value, PLAIN, SIZE, right - left - 1.5 * PADDING))
        canvas.drawString(left + PADDING, line, value)
    elif field.name not in NAMES:
        text = "–" if value is None else say.number(value, ".2f" if field.basis else "g")
        end = (left + right) / 2 + (8 if field.basis else 6)
        canvas.setFont(BOLD if cell.in_doubt else PLAIN, SIZE)
        canvas.drawRightString(end, line, text)
        if marks:
            canvas.setFont(PLAIN, MARK_SIZE)
            canvas.drawString(end + 1.5, line + 2.5, f"{marks})")
