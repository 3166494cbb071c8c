"""The printed characters of a page as arrays, and the words that they form."""

from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.pdf.geometry import Matrix
from hangerdb.pipeline.readers.pdf.symbols import plain

Array = NDArray[Any]

WORD_GAP = 0.17
"""The least gap between words, as a share of the font size."""
SPACES = (0x09, 0x20, 0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000, 0xF020)
_MAX_SLANT = 0.1
"""Text further off an axis than this tangent is a watermark or belongs to a drawing."""


class Glyphs(NamedTuple):
    """Characters in the order they were painted. `start`, `end` and `baseline` are as their reader sees them."""

    code: Array
    x: Array
    y: Array
    """A point in the middle of the character, on the page as a viewer shows it."""
    turn: Array
    start: Array
    end: Array
    baseline: Array
    size: Array
    bold: Array
    spaced: Array
    """Whether a space character follows."""
    piece: Array
    """The same for characters that one operator paints, and higher for those painted later."""

    def where(self, chosen: Array) -> "Glyphs":
        index = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Glyphs(*[column[index] for column in self])

    def inside(self, box: Box) -> Array:
        return (self.x >= box[0]) & (self.y >= box[1]) & (self.x < box[2]) & (self.y < box[3])

    def boxes(self, height: float) -> Array:
        """A box on the page for each: as wide as the glyph, and so many font sizes high."""
        reach = np.column_stack(((self.end - self.start) / 2, height * self.size / 2))
        reach, middle = np.where(self.turn[:, None] % 2, reach[:, ::-1], reach), np.column_stack((self.x, self.y))
        return np.hstack((middle - reach, middle + reach))

    def painted_together(self) -> Array:
        """For each but the last, whether it belongs to one string with the next. Browsers paint each glyph apart."""
        step = np.diff(self.piece)
        together: Array = step == 0
        if 5 * together.sum() < len(together):
            together |= (step > 0) & (step <= 1 + self.spaced[:-1])
        return together

    def lie_on(self, others: "Glyphs", *, same_code: bool = False) -> Array:
        """For each glyph, whether one of the others has about its size and place."""
        found = np.zeros(len(self.code), bool)
        for some in np.array_split(np.arange(len(found)), 1 + len(found) // 500):
            size = self.size[some, None]
            near = (np.abs(self.y[some, None] - others.y) < 0.2 * size) & (np.abs(size - others.size) < 0.15 * size)
            near &= np.abs(self.x[some, None] - others.x) < 0.2 * size
            found[some] = (near & (self.code[some, None] == others.code) if same_code else near).any(axis=1)
        return found


class Word(NamedTuple):
    """Characters of one size on one baseline with no gap between them."""

    text: str
    start: float
    end: float
    baseline: float
    size: float
    turn: int
    bold: bool
    spaced: bool


def text_of(code: Array) -> str:
    return code.astype("<u4").tobytes().decode("utf-32-le", "replace")


def joined(parts: list[Glyphs]) -> Glyphs:
    return Glyphs(*map(np.concatenate, zip(*parts, strict=True)))


def place(
    code: Array, box: Array, matrix: Array, size: Array, marks: tuple[Array, Array, Array], view: Matrix
) -> tuple[Glyphs, Array]:
    """Glyphs from what any PDF library knows of characters: two corners, a text matrix and a font size each.

    `marks` are the last three columns of `Glyphs`, and `view` maps the coordinates to the viewer's.
    Also tells which are legible: neither slanted nor minute.
    """
    linear, shift = np.array(view[:4], float).reshape(2, 2), np.array(view[4:], float)
    ahead = matrix[:, :2] @ linear * np.sign(size)[:, None]
    length = np.maximum(np.sqrt(ahead[:, 0] ** 2 + ahead[:, 1] ** 2), 1e-9)
    height = np.abs(size * (matrix[:, 0] * matrix[:, 3] - matrix[:, 1] * matrix[:, 2])) / length
    turn = np.rint(np.arctan2(ahead[:, 1], ahead[:, 0]) / (np.pi / 2)).astype(int) % 4
    cos, sin = np.array([1, 0, -1, 0])[turn], np.array([0, 1, 0, -1])[turn]

    one, other, origin = (points @ linear + shift for points in (box[:, :2], box[:, 2:], matrix[:, 4:]))
    first, last = one[:, 0] * cos + one[:, 1] * sin, other[:, 0] * cos + other[:, 1] * sin
    baseline = origin[:, 1] * cos - origin[:, 0] * sin
    along, across = (first + last) / 2, baseline - 0.3 * height
    x, y = along * cos - across * sin, along * sin + across * cos
    glyphs = Glyphs(code, x, y, turn, np.minimum(first, last), np.maximum(first, last), baseline, height, *marks)
    straight = np.minimum(np.abs(ahead[:, 0]), np.abs(ahead[:, 1])) < _MAX_SLANT * length
    return glyphs, straight & (height > 0.5)


def printed_once(glyphs: Glyphs) -> Glyphs:
    """Text printed twice, a little apart, counts once and as bold."""
    by_baseline = np.argsort(glyphs.baseline, kind="stable")
    line = np.zeros(len(by_baseline), np.int64)
    line[by_baseline[1:]] = np.cumsum(np.diff(glyphs.baseline[by_baseline]) > 0.8)
    along = ((glyphs.start + 2**15) * 16).astype(np.int64).clip(0, 2**20 - 1)
    order = np.argsort(line << 41 | glyphs.code.astype(np.int64) << 20 | along, kind="stable")
    a, b = order[:-1], order[1:]
    alike = (glyphs.code[a] == glyphs.code[b]) & (
        glyphs.start[b] - glyphs.start[a] < 0.5 * (glyphs.end - glyphs.start)[a]
    )
    a, b = a[alike], b[alike]
    apart = np.hypot(glyphs.x[a] - glyphs.x[b], glyphs.y[a] - glyphs.y[b])
    ligature = (apart == 0) & (b == a + 1) & (glyphs.code[a] >= ord("a"))  # Both letters of ff share one box.
    twice = (apart < 0.45 * (glyphs.end - glyphs.start)[a]) & ~ligature
    if not twice.any():
        return glyphs
    keep, bold = np.ones(len(order), bool), glyphs.bold.copy()
    keep[np.maximum(a, b)[twice]] = False
    bold[np.minimum(a, b)[twice]] = True
    return glyphs._replace(bold=bold).where(keep)


def word_numbers(glyphs: Glyphs, owner: Array) -> Array:
    """For each glyph the number of its word. No word runs from one owner, such as a cell, into the next."""
    size, gap = glyphs.size[1:], glyphs.start[1:] - glyphs.end[:-1]
    breaks = (
        (gap > WORD_GAP * size)
        | glyphs.spaced[:-1]
        | (np.diff(glyphs.start) < -0.2 * size)
        | (np.abs(np.diff(glyphs.baseline)) > 0.02 * size)
        | (np.abs(np.diff(glyphs.size)) > 0.02 * size)
        | (np.diff(glyphs.turn) != 0)
        | (np.diff(owner) != 0)
    )
    return np.append(0, np.cumsum(breaks))[: len(owner)]


def words_by_owner(glyphs: Glyphs, owner: Array) -> dict[int, list[Word]]:
    """The words of each owner."""
    if not len(owner):
        return {}
    first = np.flatnonzero(np.diff(word_numbers(glyphs, owner), prepend=-1))
    last = np.append(first[1:], len(owner)) - 1
    text = text_of(glyphs.code)
    texts = list(map(text.__getitem__, map(slice, first.tolist(), (last + 1).tolist())))
    texts = texts if plain(text) == text else list(map(plain, texts))
    columns = (
        *(glyphs.start[first], glyphs.end[last], glyphs.baseline[first], glyphs.size[first]),
        *(glyphs.turn[first], glyphs.bold[first], glyphs.spaced[last]),
    )
    fields = zip(texts, *(column.tolist() for column in columns), strict=True)
    words, keys = list(map(tuple.__new__, repeat(Word), fields)), owner[first]
    kept = np.flatnonzero(list(map(bool, texts))) if "" in texts else np.arange(len(words))
    order = kept[np.argsort(keys[kept], kind="stable")]
    words, keys = list(map(words.__getitem__, order.tolist())), keys[order]
    starts = np.flatnonzero(np.diff(keys, prepend=keys[:1] - 1))
    runs = map(slice, starts.tolist(), [*starts[1:].tolist(), len(words)])
    return dict(zip(keys[starts].tolist(), map(words.__getitem__, runs), strict=False))
