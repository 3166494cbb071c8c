"""The way from a page's content to its blocks, which all engines share."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pypdfium2 as pdfium

from hangerdb.pipeline.errors import HangerdbError, SourceError
from hangerdb.pipeline.model import Page
from hangerdb.pipeline.readers.pdf.cells import CellFinder, find_cells
from hangerdb.pipeline.readers.pdf.content import Content, visible_glyphs
from hangerdb.pipeline.readers.pdf.document import open_page, open_pdf
from hangerdb.pipeline.readers.pdf.geometry import Matrix, viewer_matrix
from hangerdb.pipeline.readers.pdf.page import compose
from hangerdb.pipeline.readers.pdf.pictures import is_scan, pictured_tables
from hangerdb.pipeline.readers.pdf.rules import find_rules
from hangerdb.pipeline.readers.scan import read_scanned_page, with_pictured_tables

Parser = Callable[[pdfium.PdfPage, int, Matrix], Content]
"""Gives the content of a page, told its number and the matrix from its coordinates to the viewer's."""


def read_with(path: Path, numbers: Iterable[int], parse: Parser, finder: CellFinder) -> list[Page]:
    """The pages as this parser and this cell finder read them."""
    pages = []
    with open_pdf(path) as document:
        for number in numbers:
            with open_page(document, path, number) as page:
                pages.append(_read_page(page, number, parse, finder))
    return pages


@contextmanager
def blamed_on(library: str, path: Path) -> Iterator[None]:
    """Report a library's failure as a fault of the file. Parsers in Python raise errors of any type."""
    with open_pdf(path):
        pass  # PDFium names the usual causes better.
    try:
        yield
    except HangerdbError:
        raise
    except Exception as error:
        raise SourceError(f"{path}: {library} cannot read it ({error!r}); try the default engine") from error


def _read_page(page: pdfium.PdfPage, number: int, parse: Parser, finder: CellFinder) -> Page:
    size: tuple[float, float] = page.get_size()
    view = viewer_matrix(page.get_bbox(), page.get_rotation())
    content = parse(page, number, view)
    glyphs = visible_glyphs(content, view, (0, 0, *size))
    if is_scan(page, content, glyphs):
        return read_scanned_page(page, number)
    read = compose(number, size, glyphs, find_cells(find_rules(content.outlines), finder))
    pictures = pictured_tables(page, content.images, read)
    return with_pictured_tables(read, page, pictures) if pictures else read
