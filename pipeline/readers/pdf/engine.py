"""The way from a page's content to its blocks, which all engines share."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pypdfium2 as pdfium

from hangerdb.pipeline.errors import HangerdbError, SourceError
from hangerdb.pipeline.model import Page
from hangerdb.pipeline.readers.pdf.cells import CellFinder
from hangerdb.pipeline.readers.pdf.content import Content
from hangerdb.pipeline.readers.pdf.document import may_have_layers, open_page, open_pdf
from hangerdb.pipeline.readers.pdf.geometry import Matrix
from hangerdb.pipeline.readers.pdf.page import compose
from hangerdb.pipeline.readers.pdf.pictures import is_scan, pictured_tables
from hangerdb.pipeline.readers.pdf.scene import IMAGE, Scene
from hangerdb.pipeline.readers.pdf.seen import look_at
from hangerdb.pipeline.readers.pdf.seen.alterations import Change, with_alterations
from hangerdb.pipeline.readers.pdf.seen.annotations import paint_annotations
from hangerdb.pipeline.readers.pdf.seen.unmapped import with_doubts
from hangerdb.pipeline.readers.scan import read_scanned_page, with_pictured_tables

Parser = Callable[[int, Matrix], Content]
"""Gives the content of a page, told its number and the matrix from its coordinates to the viewer's."""


def read_with(path: Path, numbers: Iterable[int], parse: Parser | None, finder: CellFinder) -> list[Page]:
    """The pages as this cell finder reads them, from PDFium's content or from that of another parser."""
    pages = []
    with open_pdf(path) as document:
        layered = may_have_layers(path)
        for number in numbers:
            try:
                pages.append(_read_page(document, path, number, parse, finder, layered=layered))
            except Exception as error:
                if os.environ.get("HANGERDB_DEBUG") or not 1 <= number <= len(document):
                    raise
                cause = str(error.__cause__ or error).rstrip(".") or "out of memory"
                warning = f"cannot be read ({cause}), left unread. Print the file to a new PDF, and try that"
                pages.append(Page(number, 1, 1, warnings=[warning]))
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


def _read_page(
    document: pdfium.PdfDocument, path: Path, number: int, parse: Parser | None, finder: CellFinder, *, layered: bool
) -> Page:
    with open_page(document, path, number) as page:
        own_objects, notes = paint_annotations(page)
        if own_objects is None:
            return _read_scene(Scene(page), number, parse, finder, layered=layered, notes=notes)
    with open_page(document, path, number) as page:  # Only a page that is loaded anew holds what was painted on it.
        return _read_scene(Scene(page, own_objects), number, parse, finder, layered=layered, notes=notes)


def _read_scene(
    scene: Scene, number: int, parse: Parser | None, finder: CellFinder, *, layered: bool, notes: list[Change]
) -> Page:
    seen = look_at(scene, layered=layered)
    images = list(map(tuple, scene.boxes(scene.of_kind(IMAGE)).tolist()))
    if seen.is_illegible or is_scan(scene, images, seen.glyphs):
        return read_scanned_page(scene.page, number)
    if parse:
        seen = seen.as_parsed(parse(number, scene.view), scene)
    read = compose(number, scene.size, seen.glyphs, seen.ruling(), finder, seen.stamps)
    read = with_alterations(with_doubts(read, seen.doubts), [*seen.changes, *notes], seen.artwork.slanted)
    pictures = pictured_tables(scene.page, images, read)
    return with_pictured_tables(read, scene.page, pictures) if pictures else read
