"""Read one scanned page. Rules and writing found in the picture are laid out as those of any PDF page are."""

from dataclasses import replace
from itertools import zip_longest
from statistics import median
from typing import Any

import numpy as np

from pipeline.model import Cell, Page, RawTable, TextLine
from pipeline.readers.pdf.cells import find_cells
from pipeline.readers.pdf.geometry import centre
from pipeline.readers.pdf.glyphs import Glyphs
from pipeline.readers.pdf.page import compose
from pipeline.readers.scan.image import Scan, erase_borders, find_rules, straightened
from pipeline.readers.scan.writing import Piece, read_pieces

_RISE = {0: 0.0, 1: 0.35, -1: -0.15}
"""Of a script's baseline, as a share of the size of the text."""


def read_page(page: Any, number: int) -> Page:
    """The lines and tables of a pypdfium2 page, with a confidence for each cell that holds ink."""
    scan = straightened(page)
    networks = find_cells(find_rules(scan))
    pieces = list(read_pieces(scan, erase_borders(scan, [box for boxes in networks for box in boxes])))
    if not any(piece.text for piece in pieces):
        return Page(number, *page.get_size(), scanned=True)
    composed = compose(number, page.get_size(), _glyphs(pieces), networks)
    return replace(composed, blocks=[_placed(block, pieces, scan) for block in composed.blocks], scanned=True)


def _glyphs(pieces: list[Piece]) -> Glyphs:
    """Each piece's characters, spread evenly over its box. All get one size: a picture tells it too roughly."""
    body_size = 1.2 * median(piece.box[3] - piece.box[1] for piece in pieces if piece.text)
    rows = []
    for piece, following in zip_longest(pieces, pieces[1:]):
        size = body_size * (0.6 if piece.script else 1)
        baseline = piece.baseline - body_size * _RISE[piece.script]
        edges = np.linspace(piece.box[0], piece.box[2], len(piece.text) + 1)
        after = piece.text[1:] + ("-" if following and following.script else " ")
        for sign, next_sign, start, end in zip(piece.text, after, edges, edges[1:], strict=False):
            if sign != " ":
                x, y = (start + end) / 2, centre(piece.box)[1]
                rows.append((ord(sign), x, y, 0, start, end, baseline, size, False, next_sign == " "))
    return Glyphs(*map(np.array, zip(*rows, strict=True)))


def _placed(block: TextLine | RawTable, pieces: list[Piece], scan: Scan) -> TextLine | RawTable:
    """The block with its boxes on the page as scanned."""
    box = block.box and scan.on_page(block.box)
    if isinstance(block, TextLine):
        return block._replace(box=box)
    return replace(block, box=box, cells=[_rated(cell, pieces, scan) for cell in block.cells])


def _rated(cell: Cell, pieces: list[Piece], scan: Scan) -> Cell:
    if cell.box is None:
        return cell
    left, top, right, bottom = cell.box
    inside = (p.confidence for p in pieces if left < p.box[0] + 1 < right and top < centre(p.box)[1] < bottom)
    return cell._replace(confidence=min(inside, default=None), box=scan.on_page(cell.box))
