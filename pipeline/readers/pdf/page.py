"""One page, from its glyphs and rules to its blocks."""

from itertools import chain, compress

import numpy as np

from hangerdb.pipeline.model import Box, Page, RawTable, TextLine
from hangerdb.pipeline.readers.pdf.cells import CellFinder, find_cells
from hangerdb.pipeline.readers.pdf.drawings import holds_curves, is_drawing
from hangerdb.pipeline.readers.pdf.frames import without_frames
from hangerdb.pipeline.readers.pdf.geometry import bounds, overlap, turned
from hangerdb.pipeline.readers.pdf.glyphs import Glyphs, joined, words_by_owner
from hangerdb.pipeline.readers.pdf.open_edges import open_boxes
from hangerdb.pipeline.readers.pdf.paths import meet
from hangerdb.pipeline.readers.pdf.prose import arrange
from hangerdb.pipeline.readers.pdf.rules import Rule, Rules, Ruling, with_bands
from hangerdb.pipeline.readers.pdf.stacks import Filled, lacks_rules, ruled_header, unstacked
from hangerdb.pipeline.readers.pdf.tables import fill, main_turn, table_of
from hangerdb.pipeline.readers.pdf.text import find_lines, is_figure
from hangerdb.pipeline.readers.pdf.unruled import table_from
from hangerdb.pipeline.readers.pdf.unruled.regions import find_regions
from hangerdb.pipeline.readers.pdf.unruled.strips import find_strips, without_typed_lines

_LOST_ROW = "a line of numbers next to a table was not read as one of its rows"


def compose(
    number: int,
    size: tuple[float, float],
    glyphs: Glyphs,
    ruling: Ruling,
    finder: CellFinder | None = None,
    stamps: Glyphs | None = None,
) -> Page:
    """The page that the glyphs and rules make. `stamps` are read only where they lie on no table."""
    turn = int(np.bincount(glyphs.turn, minlength=1).argmax())
    tables: list[RawTable] = []
    networks = find_cells(with_bands(ruling.rules, ruling.edges), finder, glyphs)
    grids = without_frames(networks, glyphs, (0, 0, *size))
    extents = list(map(bounds, grids))
    for boxes in grids:
        table, glyphs = _read_ruled(boxes, glyphs, ruling, extents, number)
        tables += [table] if table else []
    unruled, glyphs = _read_unruled(glyphs, ruling, [table.box for table in tables if table.box], turn, number)
    tables += unruled
    if stamps and len(stamps.code):
        line = np.unique(stamps.baseline.round(), return_inverse=True)[1]
        on_table = np.any([np.zeros(len(line), bool), *(stamps.inside(t.box) for t in tables if t.box)], axis=0)
        glyphs = joined([glyphs, stamps.where(~np.isin(line, line[on_table]))])
    blocks = arrange(glyphs, tables, turn, number)
    lost = any(isinstance(block, TextLine) and _is_lost_row(block, tables, turn) for block in blocks)
    return Page(number, *size, blocks, warnings=[_LOST_ROW] * lost, turn=turn)


def _read_ruled(
    boxes: list[Box], glyphs: Glyphs, ruling: Ruling, grids: list[Box], page: int
) -> tuple[RawTable | None, Glyphs]:
    """The table that the boxes form, if they form one, and the glyphs that are not in it."""
    cells, inside = fill(boxes, glyphs)
    if is_drawing(cells, ruling.drawn):
        return None, glyphs
    turn = main_turn(cells)
    free = glyphs.where(~inside & (glyphs.turn == 0))
    free = free.where(~np.any([free.inside(grid) for grid in grids], axis=0))
    if not turn and (further := open_boxes(cells, free)):
        cells, inside = fill(boxes + further, glyphs)
    has_open_rows = any(len(find_lines(words)) > 1 for box, words in cells[len(boxes) :] if box[0] >= boxes[0][0])
    if (has_open_rows or lacks_rules(cells)) and (glyphs.turn[inside] == turn).all():
        if holds_curves(cells, ruling.drawn):
            return None, glyphs
        if table := _partly_ruled(cells, ruling, turn, page):
            return table, glyphs.where(~inside)
    table = table_of(unstacked(cells, turn), turn, page)
    return (table, glyphs.where(~inside)) if table.n_cols > 1 else (None, glyphs)


def _partly_ruled(cells: list[Filled], ruling: Ruling, turn: int, page: int) -> RawTable | None:
    """The table in boxes that hold several cells each. A header that is fully ruled keeps its own cells."""

    def read(own: list[Filled], *, has_header: bool) -> RawTable | None:
        within = _rules(ruling, turn, bounds(box for box, _ in own), [])
        words, rules = without_typed_lines([word for _, some in own for word in some], within)
        strips = find_strips(words, rules.vertical)
        return table_from(strips, rules, turn, page, has_header=has_header) if strips else None

    above, below = ruled_header(cells, turn)
    if any(words for _, words in above) and (body := read(below, has_header=False)):
        header = table_of(above, turn, page)
        if header.n_cols == body.n_cols:
            rows = [cell._replace(row=cell.row + header.n_rows) for cell in body.cells]
            box = bounds(box for box, _ in cells)
            return RawTable(header.cells + rows, header.n_rows + body.n_rows, body.n_cols, page=page, box=box)
    return read(cells, has_header=True)


def _read_unruled(
    glyphs: Glyphs, ruling: Ruling, taken: list[Box], turn: int, page: int
) -> tuple[list[RawTable], Glyphs]:
    """The tables among glyphs that stand in no ruled one, and the glyphs that are left."""
    rules = _rules(ruling, turn, None, taken)
    if not len(glyphs.code) or not _has_columns(glyphs, ruled=len(rules.horizontal) > 1):
        return [], glyphs
    words, rules = without_typed_lines(words_by_owner(glyphs, glyphs.turn).get(turn, []), rules)
    drawn = ruling.drawn
    for _ in range(turn):
        drawn = drawn[:, ::-1] * (1, -1)
    regions = find_regions(words, rules, drawn, min((turned(box, turn)[1] for box in taken), default=np.inf))
    tables = [table for strips in regions if (table := table_from(strips, rules, turn, page))]
    for box in (table.box for table in tables if table.box):
        glyphs = glyphs.where(~glyphs.inside(box) | (glyphs.turn != turn))
    return tables, glyphs


def _has_columns(glyphs: Glyphs, *, ruled: bool) -> bool:
    """A quick look that spares most pages of prose the rest: numbers apart from other text, or any text if ruled."""
    apart = np.abs(glyphs.start[1:] - glyphs.end[:-1]) > 0.45 * glyphs.size[1:]
    first = np.flatnonzero(np.append(True, apart | (np.abs(np.diff(glyphs.baseline)) > glyphs.size[1:])))
    last = np.append(first[1:], len(glyphs.code))
    digits = np.add.reduceat((glyphs.code >= ord("0")) & (glyphs.code <= ord("9")), first)
    _, line, parts = np.unique((glyphs.baseline[first] / 3).round(), return_inverse=True, return_counts=True)
    shares_line = parts[line] > 1
    return bool((shares_line & (3 * digits >= last - first)).sum() > 1 or (ruled and (parts > 1).sum() > 1))


def _rules(ruling: Ruling, turn: int, within: Box | None, outside: list[Box]) -> Rules:
    """The rules and the level edges of shading in a part of the page, for a reader of text in that direction."""
    rules, edges = ruling.rules.turned(turn), ruling.edges.turned(turn)
    around, holes = within and turned(within, turn), [turned(box, turn) for box in outside]

    def kept(own: list[Rule], corners: list[int]) -> list[Rule]:
        boxes = np.fromiter(chain.from_iterable(own), float).reshape(-1, 3)[:, corners]
        # With its corners changed round, a box meets only those that hold it.
        counts = np.asarray(~meet(boxes[:, [2, 3, 0, 1]], np.reshape(holes, (-1, 4)), 4).any(axis=1))
        return list(compress(own, counts & meet(boxes, np.array([around]), 2)[:, 0] if around else counts))

    return Rules(sorted(kept(rules.horizontal + edges.horizontal, [1, 0, 2, 0])), kept(rules.vertical, [0, 1, 0, 2]))


def _is_lost_row(line: TextLine, tables: list[RawTable], turn: int) -> bool:
    words = line.text.split()
    numbers = sum(is_figure(word) and word[-1].isdigit() for word in words) if tables else 0
    if not line.box or numbers < 3 or numbers < 0.6 * len(words):
        return False
    left, top, right, bottom = turned(line.box, turn)
    near = (left, top - 2 * (bottom - top), right, bottom + 2 * (bottom - top))
    boxes = [turned(table.box, turn) for table in tables if table.box]
    return any(overlap(near, box) and 2 * (right - left) > box[2] - box[0] for box in boxes)
