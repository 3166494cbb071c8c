"""The rendered page as a witness. It knows nothing of glyphs and words: it looks at the pixels in each cell's box.

A number must have ink, with as many marks as it has digits, and an empty cell must have none. With OCR, each
number is also read from the picture. That is quick, because a digit that was read once looks the same everywhere.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.readers import scan

Pixels = NDArray[Any]

_NUMBER = re.compile(r"(\d+(?:[.,]\d+)?)(\^\{.*\})?")
_FAINT, _STRONG = 25, 130
"""Differences from the background: the least that is ink, and the least that is no watermark."""
_LETTER_HEIGHTS = (2.5, 16.0)
"""In points."""
_NARROWEST = 0.5
"""The width of a digit as a share of its height."""
_SURE = 0.9


class Testimony(NamedTuple):
    """Whether a cell's number was read from the picture, and what the picture has against the cell, if anything."""

    was_read: bool = False
    objection: str | None = None


class Witness:
    """Remembers the marks that OCR has read, from cell to cell and from page to page."""

    def __init__(self) -> None:
        self._can_read = scan.is_installed()
        self._known: set[tuple[bytes, str]] = set()

    def on(self, cell: Cell, page: Pixels, scale: float, turn: int) -> Testimony:
        """`page` is in grey at `scale` pixels a point, and its text is turned clockwise by `turn` quarters."""
        left, top, right, bottom = (max(0, round(edge * scale)) for edge in cell.box or (0, 0, 0, 0))
        inside = np.rot90(page[top + 2 : max(0, bottom - 2), left + 2 : max(0, right - 2)], turn)
        if min(inside.shape) < 4:
            return Testimony()
        ink = _without_rules(np.abs(inside.astype(np.int16) - np.bincount(inside[::2, ::3].ravel()).argmax()))
        strength = int(ink.max(initial=0))
        if not cell.text:
            is_written = strength > _STRONG and _is_writing(ink > _STRONG, scale)
            return Testimony(objection="shows something where the cell is empty" if is_written else None)
        if strength < _FAINT:
            return Testimony(objection="shows nothing")
        number = _NUMBER.fullmatch(cell.text)
        marks = _marks(ink > strength * 2 // 5, has_footnote=bool(number[2])) if number else None
        return self._on_number(number[1], ink, marks) if number and marks else Testimony()

    def _on_number(self, number: str, ink: Pixels, marks: "_Marks") -> Testimony:
        digits = sum(map(str.isdigit, number))
        tall = [end - start for (start, end), is_tall in zip(marks.spans, marks.is_tall, strict=True) if is_tall]
        height = marks.rows.stop - marks.rows.start
        # Digits may touch, but none falls into two.
        fits = len(tall) <= digits <= sum(max(1, round(width / height / _NARROWEST + 0.2)) for width in tall)
        counted = Testimony(objection=None if fits else f"shows {len(tall)} digit{'s' * (len(tall) != 1)}")
        if not self._can_read:
            return counted
        shapes = set(marks.shapes(number))
        if not shapes <= self._known:
            read = _read(ink[marks.rows, marks.spans[0][0] : marks.spans[-1][1]], number)
            if read is None:
                return counted
            if read != number.replace(",", "."):
                return Testimony(True, f"shows {read.replace('.', ',') if ',' in number else read!r}")
            self._known |= shapes
        return Testimony(True)


class _Marks(NamedTuple):
    """The marks of one line of writing, from left to right."""

    inked: Pixels
    rows: slice
    spans: list[tuple[int, int]]
    is_tall: list[bool]

    def shapes(self, text: str) -> Iterator[tuple[bytes, str]]:
        """The picture of each mark with the character that it should be; of all at once if some touch."""
        apart = len(self.spans) == len(text)
        pairs = zip(self.spans, text, strict=True) if apart else [((self.spans[0][0], self.spans[-1][1]), text)]
        for (start, end), sign in pairs:
            mark = self.inked[self.rows, start:end]
            yield mark[mark.any(axis=1)].tobytes() + bytes([min(255, end - start)]), sign


def _without_rules(ink: Pixels) -> Pixels:
    """A thick rule, or the edge of shading, reaches into the cell."""
    for _ in range(2):
        if (ink[[0, -1], ink.shape[1] // 2] > _FAINT).any():
            clear = np.flatnonzero((ink > _FAINT).mean(axis=1) < 0.9)
            ink = ink[clear[0] : clear[-1] + 1] if len(clear) else ink
        ink = ink.T
    return ink


def _runs(flags: Pixels) -> list[tuple[int, int]]:
    padded = np.zeros(len(flags) + 2, bool)
    padded[1:-1] = flags
    edges = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _is_writing(inked: Pixels, scale: float) -> bool:
    """Whether the ink is of the size of print and keeps clear of the cell's edges, as a neighbour's text does not."""
    rows, cols = np.flatnonzero(inked.any(axis=1)), np.flatnonzero(inked.any(axis=0))
    if min(rows[0], cols[0]) == 0 or rows[-1] + 1 == inked.shape[0] or cols[-1] + 1 == inked.shape[1]:
        return False
    is_solid = inked[rows[0] : rows[-1] + 1, cols[0] : cols[-1] + 1].mean() > 0.9
    return bool(_LETTER_HEIGHTS[0] < (rows[-1] - rows[0]) / scale < _LETTER_HEIGHTS[1] and not is_solid)


def _marks(inked: Pixels, *, has_footnote: bool) -> _Marks | None:
    """None where the ink is not one line of marks that stands free in the cell."""
    lines = sorted(_runs(np.asarray(inked.any(axis=1))), key=lambda run: run[0] - run[1])
    top, bottom = lines[0]
    if len(lines) > 1 and 2 * (lines[1][1] - lines[1][0]) > bottom - top:
        return None
    line = inked[top:bottom]
    spans = _runs(np.asarray(line.any(axis=0)))
    if spans[0][0] == 0 or spans[-1][1] == inked.shape[1] or top == 0 or bottom == len(inked):
        return None
    filled = np.logical_or.reduceat(line, [start for start, _ in spans], axis=1)
    tops, feet = filled.argmax(axis=0).tolist(), (len(line) - filled[::-1].argmax(axis=0)).tolist()
    height = feet[0] - tops[0]
    count = len(spans)
    if has_footnote:
        count = next((n for n in range(1, count) if tops[n] < tops[0] - 0.08 * height), 0)
        if not count or feet[count] > feet[0] - 0.1 * height:
            return None
    is_tall = [foot - head > 0.6 * height for head, foot in zip(tops[:count], feet[:count], strict=True)]
    return _Marks(inked, slice(top + min(tops[:count]), top + max(feet[:count])), spans[:count], is_tall)


def _read(ink: Pixels, expected: str) -> str | None:
    """The number that OCR is sure of, with a point for a comma. One that is not as expected must be read twice."""
    from hangerdb.pipeline.readers.scan.recogniser import recognise_line

    margin = max(2, len(ink) // 4)
    picture = (255 - np.pad(ink * (255 / ink.max()), ((margin, margin), (2 * margin, 2 * margin)))).astype(np.uint8)
    texts = []
    for stretch in (1.0, 1.4):
        text, confidence = recognise_line(picture, stretch)
        text = text.replace(" ", "").replace(",", ".")
        if text == expected.replace(",", "."):
            return text
        texts += [text] if confidence > _SURE and _NUMBER.fullmatch(text) else []
    return texts[0] if len(texts) == 2 and texts[0] == texts[1] else None
