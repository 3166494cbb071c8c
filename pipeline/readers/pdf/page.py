"""One page, from its glyphs and the boxes of its cells to its blocks."""

import numpy as np

from hangerdb.pipeline.model import Box, Page, RawTable
from hangerdb.pipeline.readers.pdf.frames import without_frames
from hangerdb.pipeline.readers.pdf.glyphs import Glyphs
from hangerdb.pipeline.readers.pdf.prose import arrange
from hangerdb.pipeline.readers.pdf.stacks import lacks_uprights, unstacked
from hangerdb.pipeline.readers.pdf.tables import fill, main_turn, table_of
from hangerdb.pipeline.readers.pdf.unruled import read_unruled


def compose(number: int, size: tuple[float, float], glyphs: Glyphs, networks: list[list[Box]]) -> Page:
    """The page that an engine's glyphs and groups of cell boxes make."""
    turn = int(np.bincount(glyphs.turn, minlength=1).argmax())
    tables = []
    for boxes in without_frames(networks, glyphs, (0, 0, *size)):
        ruled, glyphs = _read_ruled(boxes, glyphs, number)
        tables += ruled
    unruled, glyphs = read_unruled(glyphs, turn, number)
    return Page(number, *size, arrange(glyphs, tables + unruled, turn, number), turn=turn)


def _read_ruled(boxes: list[Box], glyphs: Glyphs, page: int) -> tuple[list[RawTable], Glyphs]:
    """The table that the boxes form, if they form one, and the glyphs that are not in it."""
    cells, inside = fill(boxes, glyphs)
    if not cells:
        return [], glyphs
    turn = main_turn(cells)
    if lacks_uprights(cells):
        tables, left = read_unruled(glyphs.where(inside), turn, page)
        if tables and not len(left.code):
            return tables, glyphs.where(~inside)
    table = table_of(unstacked(cells, turn), turn, page)
    return ([table], glyphs.where(~inside)) if table.n_cols > 1 else ([], glyphs)
