"""One page, from its glyphs and the boxes of its cells to its blocks."""

import numpy as np

from pipeline.model import Box, Page
from pipeline.readers.pdf.frames import without_frames
from pipeline.readers.pdf.glyphs import Glyphs
from pipeline.readers.pdf.prose import arrange
from pipeline.readers.pdf.tables import read_table


def compose(number: int, size: tuple[float, float], glyphs: Glyphs, networks: list[list[Box]]) -> Page:
    """The page that an engine's glyphs and groups of cell boxes make."""
    turn = int(np.bincount(glyphs.turn, minlength=1).argmax())
    tables = []
    for boxes in without_frames(networks, glyphs, (0, 0, *size)):
        table, glyphs = read_table(boxes, glyphs, number)
        if table:
            tables.append(table)
    return Page(number, *size, arrange(glyphs, tables, turn, number))
