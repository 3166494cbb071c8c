"""Report where a page was changed: once for each cell, and once for all the rest of the page."""

from bisect import bisect_left
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from hangerdb.pipeline.model import Alteration, AlterationRule, Box, Cell, Page, RawTable
from hangerdb.pipeline.readers.pdf.geometry import area, bounds, centre, contains, overlap
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, text_of, word_numbers
from hangerdb.pipeline.readers.pdf.symbols import plain

_WHAT = {
    "text_hidden": "{text} is in the file but does not show, and was not read",
    "text_struck_out": "{text} is struck out, and was not read",
    "text_annotated": "{text} is written on the page by an annotation, and was read",
    "text_stamped": "{text} lies across a table as a stamp does, and was not read",
    "note": "an annotation remarks on the page ({text}), and was not read",
}
_LONGEST = 120


class Change(NamedTuple):
    """A word that was taken away or added, or an annotation with the text of its comment."""

    kind: AlterationRule | Literal["note"]
    text: str
    box: Box


def changes_of(kind: AlterationRule, glyphs: Glyphs, kept: Glyphs | None = None) -> list[Change]:
    """A change for each word. With the glyphs that are `kept`, a word that still shows in its place is none."""
    if not len(glyphs.code):
        return []
    boxes, changes = glyphs.boxes(1.0), list[Change]()
    shows = glyphs.lie_on(kept, same_code=True) if kept else np.zeros(len(boxes), bool)
    words = word_numbers(glyphs, np.zeros(len(boxes)))
    for word in np.split(np.arange(len(words)), np.flatnonzero(np.diff(words)) + 1):
        text = plain(text_of(glyphs.code[word]))
        box = bounds(map(tuple, boxes[word].tolist()))
        if kept and (rest := np.flatnonzero(kept.piece == glyphs.piece[word[0]])).size:
            # The end of a text that its cell cuts off lies in the next cell.
            apart = np.hypot(kept.x[rest] - glyphs.x[word[0]], kept.y[rest] - glyphs.y[word[0]])
            if apart.min() < 1.2 * glyphs.size[word[0]] or (glyphs.spaced[word[0] - 1] and changes):
                box = tuple(kept.where(rest[[apart.argmin()]]).boxes(1.0)[0].tolist())
        if any(map(str.isalnum, text)) and not shows[word].all():
            changes.append(Change(kind, text, box))
    return changes


def with_alterations(page: Page, changes: list[Change], slanted: Array) -> Page:
    """The page with its alterations, and without the rows that are wholly struck out."""
    tables = [block for block in page.blocks if isinstance(block, RawTable)]
    page.alterations += [found for table in tables for found in _crossed_out(table, slanted, page.number)]
    if not changes:
        return page
    cells = [cell for table in tables for cell in table.cells]
    others = [change.box for change in changes if change.kind != "note"]
    grouped: dict[tuple[Cell | None, str], list[Change]] = {}
    for change in changes:
        if change.kind == "text_stamped":
            if any(table.box and overlap(change.box, table.box) for table in tables):
                grouped.setdefault((None, change.kind), []).append(change)
        elif change.kind != "note" or not any(overlap(change.box, box) for box in others):
            grouped.setdefault((_cell_at(change.box, cells), change.kind), []).append(change)
    struck = {cell for cell, kind in grouped if cell and kind == "text_struck_out"}
    page.blocks = [_without_struck_rows(b, struck) if isinstance(b, RawTable) else b for b in page.blocks]
    left = {cell.box for block in page.blocks if isinstance(block, RawTable) for cell in block.cells}
    for cell, kind in [key for key in grouped if key[0] and key[0].box not in left]:
        grouped.setdefault((None, kind), []).extend(grouped.pop((cell, kind)))
    page.alterations += [_alteration(own, cell, page.number) for (cell, _), own in grouped.items()]
    return page


def _cell_at(box: Box, cells: list[Cell]) -> Cell | None:
    cell = next((cell for cell in cells if cell.box and contains(cell.box, centre(box) * 2)), None)
    if not (cell and cell.box) or area(box) > 6 * area(cell.box):
        return None
    # Where a row without rules is gone, the rows around it share its place.
    at_edge = min(centre(box)[1] - cell.box[1], cell.box[3] - centre(box)[1]) < 0.15 * (box[3] - box[1])
    return None if at_edge else cell


def _alteration(changes: list[Change], cell: Cell | None, page: int) -> Alteration:
    kind, text = changes[0].kind, " ".join(change.text for change in changes).strip()
    quoted = repr(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…") if text else "without a comment"
    evidence = f"on page {page}, {_WHAT[kind].format(text=quoted)}"
    rule = "text_annotated" if kind == "note" else kind
    if cell and cell.box:
        now = f"the cell reads {cell.text!r}" if cell.text else "the cell is empty"
        return Alteration(rule, f"{evidence}; {now}", page, cell.box, "suspect")
    return Alteration(rule, evidence, page, bounds(change.box for change in changes))


def _crossed_out(table: RawTable, slanted: Array, page: int) -> list[Alteration]:
    """A stroke from corner to corner withdraws a table. Its values are read, but all are in doubt."""
    if not table.box or not len(slanted):
        return []
    low, high = np.minimum(slanted[:, :2], slanted[:, 2:]), np.maximum(slanted[:, :2], slanted[:, 2:])
    shared = np.minimum(high, table.box[2:]) - np.maximum(low, table.box[:2])
    if table.n_rows < 3 or not (shared > 0.7 * np.subtract(table.box[2:], table.box[:2])).all(axis=1).any():
        return []
    evidence = f"on page {page}, a line crosses out the whole table"
    numbers = (cell.box for cell in table.cells if cell.box and any(map(str.isdigit, cell.text)))
    return [Alteration("text_struck_out", evidence, page, box, "suspect") for box in numbers]


def _without_struck_rows(table: RawTable, struck: set[Cell]) -> RawTable:
    rows = {cell.row for cell in table.cells if cell in struck and cell.row_span == 1}
    gone = sorted(rows - {cell.row for cell in table.cells if cell.text and cell.row_span == 1})
    cells = []
    for cell in table.cells:
        first, last = (row - bisect_left(gone, row) for row in (cell.row, cell.row + cell.row_span))
        cells += [cell._replace(row=first, row_span=last - first)] if last > first else []
    return replace(table, cells=sorted(cells, key=lambda cell: cell[1:3]), n_rows=table.n_rows - len(gone))
