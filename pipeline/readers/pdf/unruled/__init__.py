"""Tables with few rules or none. Their columns are the gaps that their lines share.

`strips` cuts the lines of a page into parts, `regions` finds the lines that form a table, and `columns`, `header`,
`body` and `spans` make cells of them. All work in the direction of the text, and take any rules as hints.
"""

from statistics import median

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.readers.pdf.geometry import bounds, turned
from hangerdb.pipeline.readers.pdf.rules import Rules
from hangerdb.pipeline.readers.pdf.text import cell_text
from hangerdb.pipeline.readers.pdf.unruled.body import body_cells
from hangerdb.pipeline.readers.pdf.unruled.columns import Columns, find_columns
from hangerdb.pipeline.readers.pdf.unruled.header import header_cells, header_height
from hangerdb.pipeline.readers.pdf.unruled.strips import Strip

_ROOMY = (0.0, 0.0, 1e6, 1e6)
"""Without rules nothing shows that a cell is too narrow for a word, so no word counts as broken."""


def table_from(strips: list[Strip], rules: Rules, turn: int, page: int, *, has_header: bool = True) -> RawTable | None:
    """The table that these lines form, if they have columns."""
    height = header_height(strips, rules) if has_header else 0
    header, body = strips[:height], strips[height:]
    columns = find_columns(header, body, rules)
    if len(columns.extents) < 2:
        return None
    middle = (header[-1].middle + body[0].middle) / 2 if header else body[0].top
    above = header_cells(header, columns, rules, body)
    first_row = max((place.row + place.rows for place in above), default=0)
    below = [place._replace(row=place.row + first_row) for place in body_cells(body, columns, rules, middle)]
    size, xs = median(strip.size for strip in body), _edges(columns, strips)
    cells = []
    for row, col, rows, cols, top, bottom, words in sorted(above + below, key=lambda place: place[:2]):
        box = turned((xs[col], round(top, 2), xs[col + cols], round(bottom, 2)), -turn)
        cells.append(Cell(cell_text(words, _ROOMY, size) if words else "", row, col, rows, cols, 0, page, None, box))
    n_rows = max(cell.row + cell.row_span for cell in cells)
    return RawTable(cells, n_rows, len(xs) - 1, page=page, box=bounds(cell.box for cell in cells if cell.box))


def _edges(columns: Columns, strips: list[Strip]) -> list[float]:
    left, right = min(strip.start for strip in strips) - 2, max(strip.end for strip in strips) + 2
    return [round(x, 2) for x in (left, *columns.cuts, right)]
