"""What a parser finds on a page, in the same form for every library, and which of it a reader sees."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.pdf.geometry import Matrix, apply
from hangerdb.pipeline.readers.pdf.glyphs import SPACES, Array, Glyphs, place, printed_once
from hangerdb.pipeline.readers.pdf.rules import WHITE, Colour, Outline, Point, shading
from hangerdb.pipeline.readers.pdf.symbols import PRIVATE_USE, UNKNOWN, from_symbol_font, is_bold

# The text rendering modes of the PDF standard.
_FILLED, _FILLED_AND_STROKED, _UNPAINTED = 0, 2, (3, 7)
_PROCESS_COLOURS = ("Device", "Cal", "ICC")


class Characters(NamedTuple):
    """The characters of a page other than spaces, a row each, in the page's own coordinates."""

    code: Array
    box: Array
    """Two corners, between which the character advances."""
    matrix: Array
    size: Array
    mode: Array
    colour: Array
    """Red, green, blue and opacity from 0 to 255."""
    font: Array
    """An index into `fonts`."""
    spaced: Array
    fonts: list[str]


class Content(NamedTuple):
    """Outlines and images are in the viewer's coordinates."""

    characters: Characters
    outlines: list[Outline]
    images: list[Box]


class Shown(NamedTuple):
    """One glyph, as a parser written in Python reports it."""

    text: str | None
    matrix: Matrix
    """Maps a glyph of size 1 to the page."""
    advance: float
    mode: int
    colour: Colour
    font: str


def characters_of(shown: Iterable[Shown]) -> Characters:
    """The glyphs as arrays. The letters of a ligature share its box."""
    letters = [(ord(letter), glyph) for glyph in shown for letter in glyph.text or UNKNOWN]
    code = np.array([code if code >= 0x20 or code in SPACES else ord(UNKNOWN) for code, _ in letters], np.uint32)
    blank = np.isin(code, SPACES)
    glyphs = [glyph for (_, glyph), skipped in zip(letters, blank, strict=True) if not skipped]
    matrix = np.array([glyph.matrix for glyph in glyphs], float).reshape(-1, 6)
    ahead = matrix[:, :2] * np.array([glyph.advance for glyph in glyphs]).reshape(-1, 1)
    fonts, font = np.unique([glyph.font for glyph in glyphs], return_inverse=True)
    return Characters(
        code=code[~blank],
        box=np.hstack((matrix[:, 4:], matrix[:, 4:] + ahead)),
        matrix=matrix,
        size=np.ones(len(glyphs)),
        mode=np.array([glyph.mode for glyph in glyphs], int),
        colour=np.array([(*glyph.colour, 255) for glyph in glyphs], int).reshape(-1, 4),
        font=font,
        spaced=np.append(blank[1:], False)[: len(blank)][~blank],
        fonts=fonts.tolist(),
    )


def rgb(space: str, values: object) -> Colour:
    """A colour as red, green and blue. Spot colours and patterns count as black."""
    parts = values if isinstance(values, tuple | list) else (values,)
    if not space.startswith(_PROCESS_COLOURS) or not all(isinstance(part, int | float) for part in parts):
        return 0, 0, 0
    if len(parts) == 4:
        parts = [(1 - part) * (1 - parts[3]) for part in parts[:3]]
    return tuple(round(255 * part) for part in (parts if len(parts) == 3 else parts[:1] * 3)) or (0, 0, 0)


def straight_runs(segments: Iterable[tuple[str, Sequence[Point]]], matrix: Matrix) -> Iterator[list[Point]]:
    """The runs of straight lines among a path's operators and their points. A curve ends a run as a jump does."""
    run: list[Point] = []
    start = (0.0, 0.0)
    for operator, points in segments:
        point = apply(matrix, points[-1]) if points else start
        if operator not in "lh":
            yield from [run] if len(run) > 1 else []
            run = []
        start = point if operator == "m" else start
        run.append(point)
    yield from [run] if len(run) > 1 else []


def image_box(matrix: Matrix) -> Box:
    """Where an image lies. The matrix maps the unit square to it."""
    return Outline([apply(matrix, (x, y)) for x in (0, 1) for y in (0, 1)], None, None).box


def visible_glyphs(content: Content, view: Matrix, page: Box) -> Glyphs:
    """The characters that show on the page, each once. White ones show only on shading or an image."""
    characters = content.characters
    code, mode, colour = characters.code.copy(), characters.mode, characters.colour
    for at in np.flatnonzero((code >= PRIVATE_USE.start) & (code < PRIVATE_USE.stop)):
        code[at] = from_symbol_font(int(code[at]), characters.fonts[characters.font[at]])
    bold = np.array(list(map(is_bold, characters.fonts)), bool)[characters.font] | (mode == _FILLED_AND_STROKED)
    glyphs, legible = place(code, characters.box, characters.matrix, characters.size, bold, characters.spaced, view)

    hidden = np.isin(mode, _UNPAINTED) | ((mode == _FILLED) & (colour[:, 3] == 0))
    white = (mode == _FILLED) & (colour[:, :3].min(axis=1) >= WHITE)
    if white.any():
        for background in [box for box, _ in shading(content.outlines)] + content.images:
            white &= ~glyphs.inside(background)
    return printed_once(glyphs.where(legible & ~hidden & ~white & glyphs.inside(page)))
