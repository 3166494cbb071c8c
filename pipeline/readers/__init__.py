"""Readers: a file in, its text and raw tables out."""

from collections.abc import Iterable
from pathlib import Path

from hangerdb.pipeline.errors import SourceError, UsageError
from hangerdb.pipeline.model import RawDocument
from hangerdb.pipeline.readers.assemble import assemble
from hangerdb.pipeline.readers.transcript import read_transcript

TRANSCRIPT_SUFFIXES = (".txt", ".md", ".markdown", ".tsv")


def is_transcript(path: Path) -> bool:
    """Whether the file is read as text. Any other file is read as a PDF."""
    return path.suffix.lower() in TRANSCRIPT_SUFFIXES


def read_document(path: Path, pages: Iterable[int] | None = None, engine: str = "pdfium") -> RawDocument:
    """Read a PDF or a transcript in this process. `pages` count from 1."""
    if is_transcript(path):
        if pages is not None:
            raise UsageError(f"{path}: a transcript has no pages")
        return read_transcript(path)

    from hangerdb.pipeline.readers import pdf

    count = pdf.page_count(path)
    numbers = set()
    for number in range(1, count + 1) if pages is None else pages:
        if not 1 <= number <= count:
            raise UsageError(f"{path}: there is no page {number}; the last is {count}")
        numbers.add(number)
    document = assemble(pdf.read_pages(path, sorted(numbers), engine))
    require_content(document, path)
    return document


def require_content(document: RawDocument, path: Path) -> None:
    """Refuse a document of which nothing could be read, such as a scan without the OCR extra."""
    if document.warnings and not (document.text or document.tables):
        raise SourceError(f"{path}: {'; '.join(document.warnings)}")
