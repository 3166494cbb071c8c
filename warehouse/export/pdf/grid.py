"""Draw the headings and cells of a table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

from reportlab.lib.colors import black, white
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth

from hangerdb.warehouse.catalogue.language import Language
from hangerdb.warehouse.catalogue.layout import NAMES, Cell, Field, Page, heading_spans
from hangerdb.warehouse.export.pdf.style import (
    BOLD,
    DOUBT,
    HEAD,
    HEAD_SIZE,
    HEADING,
    INK,
    LEFT,
    MARK_SIZE,
    PADDING,
    PLAIN,
    ROW,
    SECTION,
    SIZE,
    STRIPE,
    WIDTH,
    fitted,
    set_text,
)

WIDEST_NAME, WIDEST_NUMBER = 190, 64
HEADING_HEIGHT = 4 * ROW

Rows = list[str | list[Cell]]
"""Sub-headings and lines."""


def draw_grid(canvas: Any, table: Page, rows: Rows, top: float, say: Language) -> None:
    """Draw these rows of the table under its headings. A column of names that is empty in them is left out."""
    lines = [row for row in rows if not isinstance(row, str)]
    used = [field.name not in NAMES or any(line[at].value for line in lines) for at, field in enumerate(table.fields)]
    table = replace(table, fields=list(compress(table.fields, used)))
    rows = [row if isinstance(row, str) else list(compress(row, used)) for row in rows]
    edges = _edges(table.fields, [list(compress(line, used)) for line in lines], say)
    _draw_headings(canvas, table.fields, edges, top, say)
    _draw_rows(canvas, table, rows, edges, top - HEADING_HEIGHT, say)


def _edges(fields: Sequence[Field], rows: Sequence[list[Cell]], say: Language) -> list[float]:
    """Where each column begins, and the last one ends. Numbers share the room that the names leave."""
    widths = []
    for at, field in enumerate(fields):
        width = max(stringWidth(word, BOLD, HEAD_SIZE) for word in field.headings(say)[-1].split())
        if field.name in NAMES:
            width = max(width, *(stringWidth(str(row[at].value or ""), PLAIN, SIZE) + PADDING for row in rows))
        widths.append(min(max(width, 34 if field.basis else 0) + 1.5 * PADDING, WIDEST_NAME))
    spare = (WIDTH - sum(widths)) / len(widths)
    widths = [width + min(spare, WIDEST_NUMBER / 2) if spare > 0 else width * WIDTH / sum(widths) for width in widths]
    return [LEFT + sum(widths[:count]) for count in range(len(widths) + 1)]


def _draw_headings(canvas: Any, fields: Sequence[Field], edges: list[float], top: float, say: Language) -> None:
    levels = (top, top - 1.1 * ROW, top - 2.8 * ROW, top - HEADING_HEIGHT)
    canvas.setStrokeColor(white)
    canvas.setLineWidth(0.8)
    for (first, left, last, right), text in heading_spans([field.headings(say) for field in fields]):
        width, height = edges[right + 1] - edges[left], levels[first] - levels[last + 1]
        canvas.setFillColor(HEAD)
        canvas.rect(edges[left], levels[last + 1], width, height, stroke=1, fill=1)
        paragraph = next(_headings(text.replace(" [", "\n[") if first < last else text, width - 2, height))
        paragraph.drawOn(canvas, edges[left] + 0.5, levels[last + 1] + (height - paragraph.height) / 2 + 0.5)


def _headings(text: str, width: float, height: float) -> Iterator[Any]:
    """The heading in each size of type at which it fits its cell without a broken word, and last in the smallest."""
    size = min(fitted(word, BOLD, HEAD_SIZE, width - 1) for word in text.split())
    for factor in (1, 0.9, 0.8, 0.7):
        style = ParagraphStyle("fitted", HEADING, fontSize=size * factor, leading=1.13 * size * factor)
        paragraph = set_text(text, style, width)
        if paragraph.height <= height:
            yield paragraph
    yield paragraph


def _draw_rows(canvas: Any, table: Page, rows: Rows, edges: list[float], top: float, say: Language) -> None:
    fields, bottom = table.fields, top - len(rows) * ROW
    for number, row in enumerate(rows, start=1):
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
            _draw_cell(canvas, field, cell, table.marks(cell), (edges[at], edges[at + 1], low), say)
    canvas.setStrokeColor(INK)
    canvas.setLineWidth(0.5)
    canvas.line(LEFT, bottom, edges[-1], bottom)
    for at in range(1, len(fields)):
        if fields[at].nailing != fields[at - 1].nailing:
            canvas.line(edges[at], top + HEADING_HEIGHT, edges[at], bottom)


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
        canvas.setFont(PLAIN, fitted(value, PLAIN, SIZE, right - left - 1.5 * PADDING))
        canvas.drawString(left + PADDING, line, value)
    elif field.name not in NAMES:
        text = "–" if value is None else say.number(value, ".2f" if field.basis else "g")
        end = (left + right) / 2 + (8 if field.basis else 6)
        canvas.setFont(BOLD if cell.in_doubt else PLAIN, SIZE)
        canvas.drawRightString(end, line, text)
        if marks:
            canvas.setFont(PLAIN, MARK_SIZE)
            canvas.drawString(end + 1.5, line + 2.5, f"{marks})")
