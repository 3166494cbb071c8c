"""PDF pages to text lines and raw tables. The PDF libraries are imported on first use.

An engine (`by_*`) brings a parser and a cell finder; `engine.read_with` makes the same blocks of them for all.
"""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

from hangerdb.pipeline.errors import UsageError
from hangerdb.pipeline.model import Page

ENGINES = ("pdfium", "pdfplumber", "camelot")


def page_count(path: Path) -> int:
    """The number of pages. Raises SourceError for a file that is empty, truncated, locked or no PDF."""
    from hangerdb.pipeline.readers.pdf.document import open_pdf

    with open_pdf(Path(path)) as document:
        return len(document)


def read_pages(path: Path, numbers: Iterable[int], engine: str = "pdfium") -> list[Page]:
    """The pages with these numbers, counted from 1."""
    if engine not in ENGINES:
        raise UsageError(f"unknown engine {engine!r}: choose from {', '.join(ENGINES)}")
    pages: list[Page] = import_module(f"{__name__}.by_{engine}").read(Path(path), numbers)
    return pages
