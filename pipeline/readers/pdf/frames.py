"""Page frames and other boxes that hold tables and prose, and are no cells themselves."""

from collections.abc import Iterator

import numpy as np

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.outline import TABLE_LABEL
from hangerdb.pipeline.readers.pdf.geometry import area, bounds, contains
from hangerdb.pipeline.readers.pdf.glyphs import Glyphs, text_of
from hangerdb.pipeline.readers.pdf.symbols import plain

_FRAME = 0.35
"""A network of rules that covers this share of the page may be a frame."""
_PANEL = 0.2
"""A box of a frame that covers this share of the page is no cell."""
_TALL = 60.0
"""Nor is a box as wide as its frame and taller than this, in points."""


def without_frames(networks: list[list[Box]], glyphs: Glyphs, page: Box) -> list[list[Box]]:
    """The groups of cells that are left when frames are taken away. Groups without text are dropped."""
    extents = [(bounds(boxes), boxes) for boxes in networks]
    extents = [(extent, boxes) for extent, boxes in extents if len(boxes) > 1 and glyphs.inside(extent).any()]
    groups: list[list[Box]] = []
    for extent, boxes in extents:
        inner = [other for other, cells in extents if cells is not boxes and contains(extent, other, 1)]
        kept = [box for box in boxes if not any(contains(box, other, 1) for other in inner)] if inner else boxes
        if area(extent) > _FRAME * area(page):
            kept = [
                box for box in kept if not _is_open_space(box, extent, glyphs, page) or _is_body(box, boxes, glyphs)
            ]
        groups += [boxes] if len(kept) == len(boxes) else _touching(kept)
    return groups


def _is_open_space(box: Box, frame: Box, glyphs: Glyphs, page: Box) -> bool:
    if area(box) > _PANEL * area(page):
        return True
    if box[2] - box[0] < 0.95 * (frame[2] - frame[0]):
        return False
    start = plain(text_of(glyphs.code[glyphs.inside(box)][:12]))
    return box[3] - box[1] > _TALL or TABLE_LABEL.match(start) is not None


def _is_body(box: Box, boxes: list[Box], glyphs: Glyphs) -> bool:
    """Whether a large box lies under a row of cells, and has numbers in it or beside it that keep to their columns."""
    above = sorted(other for other in boxes if other[3] == box[1])
    if len(above) < 2:
        return False
    band = glyphs.where(glyphs.inside((above[0][0], box[1], above[-1][2], box[3])) & (glyphs.turn == 0))
    walls, lines = [other[0] for other in above[1:]], len(np.unique((band.baseline / 3).round()))
    first, last = np.searchsorted(walls, band.start), np.searchsorted(walls, band.end)
    digits = np.bincount(first, (band.code >= ord("0")) & (band.code <= ord("9")), len(above))
    has_numbers = (digits > np.maximum(0.4 * np.bincount(first, minlength=len(above)), 0.3 * lines))[1:].any()
    return bool(lines > 3 and has_numbers and (first != last).sum() < 0.15 * lines)


def _touching(boxes: list[Box]) -> Iterator[list[Box]]:
    """The groups of boxes that share corners."""
    at_corner: dict[tuple[float, float], list[Box]] = {}
    for box in boxes:
        for corner in _corners(box):
            at_corner.setdefault(corner, []).append(box)
    waiting = dict.fromkeys(boxes, True)
    while waiting:
        group = [waiting.popitem()[0]]
        for box in group:
            group += [near for corner in _corners(box) for near in at_corner[corner] if waiting.pop(near, False)]
        yield group


def _corners(box: Box) -> list[tuple[float, float]]:
    return [(x, y) for x in box[::2] for y in box[1::2]]
