"""Struck-out text. A rule or a dimension line may pass through a text too, but it runs on far beyond it."""

from collections.abc import Iterator

import numpy as np

from hangerdb.pipeline.readers.pdf.geometry import turned
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs
from hangerdb.pipeline.readers.pdf.paths import Artwork
from hangerdb.pipeline.readers.pdf.rules import Rule, joined
from hangerdb.pipeline.readers.pdf.seen.hidden import Backdrop

_LOW, _HIGH = 0.13, 0.54
"""A strike runs between these heights over the baseline, in font sizes."""
_DRAWING = 400
"""On a page with more slanted lines than this, those that cross a figure belong to a drawing."""


def find_struck(glyphs: Glyphs, artwork: Artwork, backdrop: Backdrop) -> tuple[Array, Array]:
    """Which glyphs are struck out, and the boxes of the level strokes that do it."""
    struck, strikes = np.zeros(len(glyphs.code), bool), []
    for turn in np.flatnonzero(np.bincount(glyphs.turn)).tolist():
        own = np.flatnonzero(glyphs.turn == turn)
        text = glyphs if len(own) == len(struck) else glyphs.where(own)
        for line, crossed in _crossing(text, _turned(artwork.strokes, turn)):
            if (hit := _struck_by(line, crossed, text)) is not None and not _in_drawing(text.where(hit), artwork):
                box = turned((line.start, line.at - 1.5, line.end, line.at + 1.5), -turn)
                x, y = (
                    (text.x[crossed], (box[1] + box[3]) / 2)
                    if turn % 2 == 0
                    else ((box[0] + box[2]) / 2, text.y[crossed])
                )
                if backdrop.shows(np.array(x), np.array(y)).mean() > 0.7:
                    struck[own[hit]] = True
                    strikes.append(box)
        for line in _turned(artwork.slanted, turn) if len(artwork.slanted) < _DRAWING else ():
            struck[own[_slashed(text, *line)]] = True
    return struck, np.array(strikes).reshape(-1, 4)


def _turned(boxes: Array, turn: int) -> Array:
    """As `geometry.turned`, but that the two corners may come in any order."""
    for _ in range(turn):
        boxes = boxes[:, [1, 0, 3, 2]] * (1, -1, 1, -1)
    return boxes


def _crossing(text: Glyphs, strokes: Array) -> Iterator[tuple[Rule, Array]]:
    """The level lines that pass through the middle of some glyphs, each with those glyphs."""
    level = strokes[np.abs(strokes[:, 2] - strokes[:, 0]) > np.abs(strokes[:, 3] - strokes[:, 1])]
    level = level[np.argsort(level[:, 1] + level[:, 3])]
    at, ends = (level[:, 1] + level[:, 3]) / 2, np.sort(level[:, ::2], axis=1)
    first, last = (np.searchsorted(at, text.baseline - rise * text.size) for rise in (_HIGH, _LOW))
    middle = (text.start + text.end) / 2
    for low, high in set(zip(first[first < last].tolist(), last[first < last].tolist(), strict=True)):
        for line in joined(np.column_stack((at[low:high], ends[low:high])), gap=0.5, shortest=2):
            rise = (text.baseline - line.at) / text.size
            crossed = (rise > _LOW) & (rise < _HIGH) & (line.start < middle) & (middle < line.end)
            if any(chr(code).isalnum() for code in text.code[crossed].tolist()):
                yield line, crossed


def _struck_by(line: Rule, crossed: Array, text: Glyphs) -> Array | None:
    """The glyphs that a line strikes out, with their sub- and superscripts, if it is a strike."""
    size, middle = text.size[crossed].max(), (text.start + text.end) / 2
    apart = np.abs(text.baseline - 0.3 * text.size - line.at) / size
    along = (line.start < middle) & (middle < line.end)
    hit: Array = crossed | (along & (apart < 0.6) & (text.size < 0.88 * size))
    overhang = max(text.start[hit].min() - line.start, line.end - text.end[hit].max()) / size
    if overhang < 0.8:
        return hit
    starts = np.sort(text.start[crossed])
    several = (np.diff(starts) > 1.5 * size).any()
    return hit if hit.sum() >= 0.7 * (along & (apart < 1)).sum() and (several or overhang < 6) else None


def _in_drawing(text: Glyphs, artwork: Artwork) -> bool:
    """Whether many other strokes end close to a short text."""
    if len(text.code) > 8:
        return False
    low, high = (text.x.min() - text.size[0], text.y.min()), (text.x.max() + text.size[0], text.y.max())
    reach = 0.7 * text.size[0]
    ends = (strokes.reshape(-1, 2) for strokes in (artwork.strokes, artwork.slanted))
    return bool(
        sum(((np.subtract(low, reach) < own) & (own < np.add(high, reach))).all(axis=1).sum() for own in ends) > 40
    )


def _slashed(text: Glyphs, x0: float, y0: float, x1: float, y1: float) -> Array:
    """The glyphs under a slanted stroke that runs from one corner of a short text to the other."""
    middle, rise = (text.start + text.end) / 2, abs(y1 - y0) / text.size
    hit: Array = (np.abs(text.baseline - 0.35 * text.size - (y0 + y1) / 2) < 0.3 * text.size) & (rise < 2.2)
    hit &= (min(x0, x1) < middle) & (middle < max(x0, x1)) & (abs(x1 - x0) > 0.4 * text.size)
    if hit.any():
        off = abs(text.start[hit].min() + text.end[hit].max() - x0 - x1) / 2
        hit &= off < 0.25 * abs(x1 - x0) and any(chr(code).isdigit() for code in text.code[hit].tolist())
    return hit
