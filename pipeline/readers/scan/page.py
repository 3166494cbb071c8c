"""Read one scanned page. Rules and writing found in the picture are laid out as those of any PDF page are."""

from dataclasses import replace
from itertools import zip_longest
from statistics import median
from typing import Any

import numpy as np

from hangerdb.pipeline.model import Box, Cell, Page, RawTable, TextLine
from hangerdb.pipeline.readers.pdf.cells import DOUBLE, find_cells
from hangerdb.pipeline.readers.pdf.geometry import bounds, centre, contains
from hangerdb.pipeline.readers.pdf.glyphs import Glyphs
from hangerdb.pipeline.readers.pdf.page import compose
from hangerdb.pipeline.readers.pdf.rules import Rule, Rules, Ruling
from hangerdb.pipeline.readers.scan.image import Scan, erase_rules, find_rules, rendered
from hangerdb.pipeline.readers.scan.orientation import upright
from hangerdb.pipeline.readers.scan.writing import Piece, read_pieces

_LEGIBLE = 0.8
_DIRT = 10
"""A blank page may have this many marks on it."""
_RISE = {0: 0.0, 1: 0.35, -1: -0.15}
"""Of a script's baseline, as a share of the size of the text."""


def read_page(page: Any, number: int, only: list[Box] | None = None) -> Page:
    """The lines and tables of a pypdfium2 page, or of `only` some parts, with a confidence for each cell with ink."""
    scan = upright(rendered(page, only))
    rules = find_rules(scan)
    networks = find_cells(rules)
    pieces = list(read_pieces(scan, erase_rules(scan, rules, [box for boxes in networks for box in boxes])))
    drawings = [bounds(boxes) for boxes in networks if _is_drawing(boxes, pieces)]
    # In a cell a doubtful reading is kept, to be reported. Elsewhere it is most often part of a drawing.
    ruled = [box for box in map(bounds, networks) if box not in drawings]
    writing = [p for p in pieces if p.text and (_is_writing(p) or any(_holds(box, p) for box in ruled))]
    width, height = page.get_size()
    if not writing:
        warnings = ["a scan with no legible text"] if len(pieces) > _DIRT else []
        return Page(number, width, height, scanned=True, warnings=warnings)
    kept = Rules(*([rule for rule in own if not _is_inside(rule, own is rules.vertical, drawings)] for own in rules))
    blocks = compose(number, scan.size, _glyphs(writing), Ruling(kept, Rules([], []), np.zeros((0, 2)))).blocks
    return Page(number, width, height, [_placed(block, pieces, scan) for block in blocks], scanned=True)


def _is_writing(piece: Piece) -> bool:
    return piece.confidence > _LEGIBLE or piece.script != 0 or len(piece.text) > 4


def _is_drawing(boxes: list[Box], pieces: list[Piece]) -> bool:
    """The grid of a chart or a pattern holds few legible words. A table holds ink in most cells, legible or not."""
    around = bounds(boxes)
    inside = [piece for piece in pieces if _holds(around, piece)]
    legible = sum(piece.confidence > _LEGIBLE and piece.text[0].isalnum() for piece in inside)
    return legible < 0.15 * len(boxes) and len(inside) < 0.7 * len(boxes)


def _is_inside(rule: Rule, is_upright: bool, drawings: list[Box]) -> bool:
    """Whether the rule reaches the edge of a drawing from inside. A table may stand within a drawing's frame."""
    box = (rule.at, rule.start, rule.at, rule.end) if is_upright else (rule.start, rule.at, rule.end, rule.at)
    return any(contains(around, box, DOUBLE) and not contains(around, box, -DOUBLE) for around in drawings)


def _holds(box: Box, piece: Piece) -> bool:
    return box[0] < piece.box[0] + 1 < box[2] and 2 * box[1] < piece.box[1] + piece.box[3] < 2 * box[3]


def _glyphs(pieces: list[Piece]) -> Glyphs:
    """Each piece's characters, spread evenly over its box. All get one size: a picture tells it too roughly."""
    body_size = 1.2 * median(piece.box[3] - piece.box[1] for piece in pieces)
    rows = []
    for number, (piece, following) in enumerate(zip_longest(pieces, pieces[1:])):
        size = body_size * (0.6 if piece.script else 1)
        baseline = piece.baseline - body_size * _RISE[piece.script]
        edges = np.linspace(piece.box[0], piece.box[2], len(piece.text) + 1)
        after = piece.text[1:] + ("-" if following and following.script else " ")
        for sign, next_sign, start, end in zip(piece.text, after, edges, edges[1:], strict=False):
            if sign != " ":
                x, y = (start + end) / 2, centre(piece.box)[1]
                rows.append((ord(sign), x, y, 0, start, end, baseline, size, False, next_sign == " ", number))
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
    inside = (piece.confidence for piece in pieces if _holds(cell.box, piece))
    return cell._replace(confidence=min(inside, default=None), box=scan.on_page(cell.box))
