"""What a page shows only as a picture: all of it, whatever its text layer says, or some of its tables."""

import numpy as np
import pypdfium2 as pdfium

from hangerdb.pipeline.model import Box, Page, RawTable
from hangerdb.pipeline.readers.outline import TABLE_LABEL
from hangerdb.pipeline.readers.pdf.geometry import area, centre, contains
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs
from hangerdb.pipeline.readers.pdf.scene import PATH, Scene

_MOSTLY, _WHOLLY, _LARGE = 0.4, 0.7, 0.03
"""Shares of the page that images cover."""
_OUTLINED = 300
"""A page with so many paths and no text has its letters drawn as shapes."""
_PIXELS = 1200
"""Along the longer side of a page that is only looked at."""
_CONTRAST = 40
_BELOW_CAPTION = 50.0
"""In points."""


def is_scan(scene: Scene, images: list[Box], glyphs: Glyphs) -> bool:
    """Whether the text layer is missing, hidden behind a picture, or no more than a stamp on one."""
    covered = _share_covered(images, *scene.size)
    if not len(glyphs.code):
        return covered > _MOSTLY or len(scene.of_kind(PATH)) > _OUTLINED
    if covered < _WHOLLY:
        return False
    whole = _grey(scene.page)
    with scene.only_text(np.zeros(0, int)):
        pictures = _grey(scene.page)
    written = _edges(whole) & (np.abs(whole - pictures) > 0)[:, 1:]
    return bool(_edges(pictures).sum() > written.sum())


def pictured_tables(page: pdfium.PdfPage, images: list[Box], read: Page) -> list[Box]:
    """The images on a page of text that stand under a table's caption or show a grid."""
    size = page.get_size()
    large = [box for box in images if area(box) > _LARGE * size[0] * size[1] and not _is_background(box, read)]
    if not large:
        return []
    grey = _grey(page)
    scale = grey.shape[1] / size[0]

    def cut(box: Box) -> Array:
        left, top, right, bottom = (max(0, round(edge * scale)) for edge in box)
        return grey[top:bottom, left:right]

    return [box for box in large if _has_caption(box, read) or _shows_grid(cut(box))]


def _share_covered(images: list[Box], width: float, height: float) -> float:
    """Images may overlap, as where one drawing is shown several times through different windows."""
    if not images:
        return 0
    x, y = np.meshgrid(np.linspace(0, width, 40), np.linspace(0, height, 40))
    covered = np.zeros(x.shape, bool)
    for left, top, right, bottom in images:
        covered |= (left <= x) & (x <= right) & (top <= y) & (y <= bottom)
    return float(covered.mean())


def _is_background(image: Box, page: Page) -> bool:
    tables = (block.box for block in page.blocks if isinstance(block, RawTable) and block.box)
    return any(contains(image, centre(box) * 2) and area(box) > 0.25 * area(image) for box in tables)


def _has_caption(image: Box, page: Page) -> bool:
    above = [block for block in page.blocks if block.box and -5 < image[1] - block.box[3] < _BELOW_CAPTION]
    lines = [block.text for block in above if not isinstance(block, RawTable)]
    return len(lines) == len(above) and any(map(TABLE_LABEL.match, lines))


def _shows_grid(grey: Array) -> bool:
    """Whether several lines run through nearly all of the inked area, both ways."""
    ink = grey < 200
    rows, cols = np.flatnonzero(ink.any(axis=1)), np.flatnonzero(ink.any(axis=0))
    if not len(rows):
        return False
    ink = ink[rows[0] : rows[-1] + 1, cols[0] : cols[-1] + 1]
    across, down = ink.mean(axis=1) > 0.85, ink.mean(axis=0) > 0.7
    return bool(ink.mean() < 0.5 and all((lines[1:] & ~lines[:-1]).sum() >= 3 for lines in (across, down)))


def _grey(page: pdfium.PdfPage) -> Array:
    picture = page.render(scale=_PIXELS / max(page.get_size()), grayscale=True, may_draw_forms=False)
    return np.array(picture.to_pil().convert("L"), np.int16)


def _edges(grey: Array) -> Array:
    """Where the shade changes sharply, as it does at print and not in a tinted background."""
    sharp: Array = np.abs(np.diff(grey, axis=1)) > _CONTRAST
    return sharp
