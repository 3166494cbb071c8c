"""The default engine: PDFium's glyphs and paths, and the grid that they form."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import pypdfium2 as pdfium

from pipeline.model import Page
from pipeline.readers.pdf.cells import find_cells
from pipeline.readers.pdf.content import Content, read_content
from pipeline.readers.pdf.document import open_page, open_pdf
from pipeline.readers.pdf.geometry import area
from pipeline.readers.pdf.page import compose
from pipeline.readers.pdf.rules import find_rules

_STAMP = 200
"""A scan may carry this many characters of real text, such as a signature's stamp."""


def read(path: Path, numbers: Iterable[int]) -> Iterator[Page]:
    with open_pdf(path) as document:
        for number in numbers:
            with open_page(document, path, number) as page:
                yield _read_page(page, number)


def _read_page(page: pdfium.PdfPage, number: int) -> Page:
    content, size = read_content(page), page.get_size()
    if _is_scan(content, size):
        from pipeline.readers.scan import read_scanned_page

        return read_scanned_page(page, number)
    return compose(number, size, content.glyphs, find_cells(find_rules(content.outlines)))


def _is_scan(content: Content, size: tuple[float, float]) -> bool:
    covered = sum(map(area, content.images)) / (size[0] * size[1])
    characters = len(content.glyphs.code)
    return covered > 0.4 if characters == 0 else covered > 0.85 and characters < _STAMP
