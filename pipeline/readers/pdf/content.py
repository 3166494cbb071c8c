"""What a parser finds on a page, in the same form for every library."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.readers.pdf.geometry import Matrix
from hangerdb.pipeline.readers.pdf.glyphs import SPACES, Array, Glyphs, place
from hangerdb.pipeline.readers.pdf.paths import Colour, Paths
from hangerdb.pipeline.readers.pdf.symbols import PRIVATE_USE, UNKNOWN, from_symbol_font, is_bold

FILLED, FILLED_AND_STROKED, _INVISIBLE, _CLIPPING = 0, 2, 3, 7
"""Text rendering modes of the PDF standard."""
_PROCESS_COLOURS = ("Device", "Cal", "ICC")


class Characters(NamedTuple):
    """The characters of a page other than spaces, a row each, in the page's own coordinates."""

    code: Array
    box: Array
    """Two corners, between which the character advances."""
    matrix: Array
    size: Array
    mode: Array
    spaced: Array
    piece: Array
    """The same for characters that one operator paints, and higher for those painted later."""
    font: Array
    font_name: Array
    colour: Array
    """Red, green, blue and opacity from 0 to 255."""
    unmapped: Array
    """Whether the font does not say which character this is. `code` is then the font's own number for it."""

    @property
    def is_unpainted(self) -> Array:
        unpainted: Array = (self.mode == _INVISIBLE) | (self.mode == _CLIPPING)
        return unpainted

    def where(self, chosen: Array) -> "Characters":
        return Characters(*(column[chosen] for column in self))


class Content(NamedTuple):
    characters: Characters
    paths: Paths


class Shown(NamedTuple):
    """One glyph, as a parser written in Python reports it."""

    text: str | None
    matrix: Matrix
    """Maps a glyph of size 1 to the page."""
    advance: float
    mode: int
    piece: int
    font: str


def characters_of(shown: Iterable[Shown]) -> Characters:
    """The glyphs as arrays. The letters of a ligature share its box. What shows of them is for PDFium to say."""
    letters = [(ord(letter), glyph) for glyph in shown for letter in glyph.text or UNKNOWN]
    code = np.array([code for code, _ in letters], np.uint32)
    blank = np.isin(code, SPACES)
    glyphs = [glyph for (_, glyph), skipped in zip(letters, blank, strict=True) if not skipped]
    matrix = np.array([glyph.matrix for glyph in glyphs], float).reshape(-1, 6)
    ahead = matrix[:, :2] * np.array([glyph.advance for glyph in glyphs]).reshape(-1, 1)
    names = np.array([glyph.font for glyph in glyphs], object)
    return Characters(
        code=code[~blank],
        box=np.hstack((matrix[:, 4:], matrix[:, 4:] + ahead)),
        matrix=matrix,
        size=np.ones(len(glyphs)),
        mode=np.array([glyph.mode for glyph in glyphs], int),
        spaced=np.append(blank[1:], False)[: len(blank)][~blank],
        piece=np.array([glyph.piece for glyph in glyphs], int),
        font=np.unique(names, return_inverse=True)[1],
        font_name=names,
        colour=np.tile((0, 0, 0, 255), (len(glyphs), 1)),
        unmapped=code[~blank] == ord(UNKNOWN),
    )


def rgb(space: str, values: object) -> Colour:
    """A colour as red, green and blue. Spot colours and patterns count as black."""
    parts = values if isinstance(values, tuple | list) else (values,)
    if not space.startswith(_PROCESS_COLOURS) or not all(isinstance(part, int | float) for part in parts):
        return 0, 0, 0
    if len(parts) == 4:
        parts = [(1 - part) * (1 - parts[3]) for part in parts[:3]]
    return tuple(round(255 * part) for part in (parts if len(parts) == 3 else parts[:1] * 3)) or (0, 0, 0)


def placed(characters: Characters, view: Matrix, size: tuple[float, float]) -> tuple[Characters, Glyphs]:
    """The characters that stand on the page and are neither slanted nor minute, and a glyph for each."""
    code = np.where((characters.code < 0x20) & (characters.code != 0x02), ord(UNKNOWN), characters.code)
    for at in np.flatnonzero((code >= PRIVATE_USE.start) & (code < PRIVATE_USE.stop)):
        code[at] = from_symbol_font(int(code[at]), characters.font_name[at])
    _, first, font = np.unique(characters.font, return_index=True, return_inverse=True)
    bold = np.array([*map(is_bold, characters.font_name[first])], bool)[font] | (characters.mode == FILLED_AND_STROKED)
    marks = bold, characters.spaced, characters.piece
    glyphs, legible = place(code, characters.box, characters.matrix, characters.size, marks, view)
    legible &= glyphs.inside((0, 0, *size))
    return (characters, glyphs) if legible.all() else (characters.where(legible), glyphs.where(legible))
