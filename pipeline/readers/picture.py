"""Pages as images, with what was read drawn on them."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from hangerdb.pipeline.model import Box, Page, RawTable
from hangerdb.pipeline.readers.pdf.document import open_page, open_pdf

_TABLE = (215, 25, 28, 255)
_CELL = (0, 90, 220, 255)
_FILLED_CELL = (0, 90, 220, 28)
_TEXT = (0, 150, 70, 255)
_HEADING = (0, 150, 70, 50)
_MARK = (255, 210, 0, 90)
_GAP = 12
_MOST_PIXELS = 60_000_000


def render_page(
    path: Path, page: int, mark: Box | None = None, crop: Box | None = None, scale: float = 2
) -> Image.Image:
    """A page as a viewer shows it, at `scale` pixels a point, with `mark` highlighted and cut down to `crop`."""
    with open_pdf(path) as document, open_page(document, path, page) as source:
        image: Image.Image = source.render(scale=scale).to_pil().convert("RGB")
    if mark:
        ImageDraw.Draw(image, "RGBA").rectangle(_pixels(mark, scale, -1), fill=_MARK, outline=_TABLE, width=2)
    if crop:
        left, top, right, bottom = _pixels(crop, scale)
        image = image.crop((max(left, 0), max(top, 0), min(right, image.width), min(bottom, image.height)))
    return image


def grey_page(path: Path, page: int, scale: float) -> NDArray[np.uint8]:
    """A page as a viewer shows it, in shades of grey."""
    with open_pdf(path) as document, open_page(document, path, page) as source:
        bitmap = source.render(scale=scale, grayscale=True)
        return np.array(bitmap.to_numpy(), np.uint8).reshape(bitmap.height, -1)


def draw_tables(path: Path, pages: list[Page]) -> Image.Image:
    """The pages one below the other: tables in red, cells in blue, text lines in green, headings shaded."""
    scale = min(2.0, (_MOST_PIXELS / sum(page.width * page.height for page in pages)) ** 0.5)
    images = [_drawn(path, page, scale) for page in pages]
    size = max(image.width for image in images), sum(image.height + _GAP for image in images) - _GAP
    sheet = Image.new("RGB", size, "grey")
    top = 0
    for image in images:
        sheet.paste(image, (0, top))
        top += image.height + _GAP
    return sheet


def _drawn(path: Path, page: Page, scale: float) -> Image.Image:
    image = render_page(path, page.number, scale=scale)
    pen = ImageDraw.Draw(image, "RGBA")
    for block in page.blocks:
        if block.box is None:
            continue
        if isinstance(block, RawTable):
            for cell in block.cells:
                if cell.box:
                    pen.rectangle(_pixels(cell.box, scale, 2), fill=_FILLED_CELL if cell.text else None, outline=_CELL)
            pen.rectangle(_pixels(block.box, scale, -2), outline=_TABLE, width=2)
        else:
            pen.rectangle(_pixels(block.box, scale), fill=_HEADING if block.is_heading else None, outline=_TEXT)
    return image


def _pixels(box: Box, scale: float, inset: int = 0) -> tuple[int, int, int, int]:
    left, top, right, bottom = (round(value * scale) for value in box)
    return left + inset, top + inset, max(left + inset, right - inset), max(top + inset, bottom - inset)
