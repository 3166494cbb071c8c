"""Opening a PDF, with the cause in plain words when that fails."""

import mmap
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from hangerdb.pipeline.errors import SourceError, UsageError

_HEAD = 1024
_TAIL = 65536
_OBJECT_STREAM = re.compile(rb"/ObjStm\b.{0,400}?stream\r?\n", re.DOTALL)
_CAUSES = {
    raw.FPDF_ERR_PASSWORD: "the PDF is password-protected; save a copy that opens without a password",
    raw.FPDF_ERR_SECURITY: "the PDF is encrypted in a way that cannot be read; save a copy without protection",
    raw.FPDF_ERR_SUCCESS: "the PDF has no pages",
}


@contextmanager
def open_pdf(path: Path) -> Iterator[pdfium.PdfDocument]:
    _require_whole_pdf(path)
    try:
        document = pdfium.PdfDocument(path)
    except pdfium.PdfiumError as error:
        raise SourceError(
            f"{path}: {_CAUSES.get(error.err_code, 'the PDF is damaged and cannot be opened')}"
        ) from error
    with closing(document):
        yield document


@contextmanager
def open_page(document: pdfium.PdfDocument, path: Path, number: int) -> Iterator[pdfium.PdfPage]:
    """A page, counted from 1, that is closed after use."""
    if not 1 <= number <= len(document):
        raise UsageError(f"{path}: there is no page {number}; the last is {len(document)}")
    try:
        with closing(document[number - 1]) as page:
            yield page
    except pdfium.PdfiumError as error:
        raise SourceError(f"{path}: page {number} is damaged and cannot be read") from error


def may_have_layers(path: Path) -> bool:
    """Whether the file may have content that can be switched off. PDFium does not tell, so its bytes are searched."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        try:
            packed = (
                data[found.end() : data.find(b"endstream", found.end())] for found in _OBJECT_STREAM.finditer(data)
            )
            unpacked = (zlib.decompressobj().decompress(stream, 50_000_000) for stream in list(packed))
            return data.find(b"/OCProperties") >= 0 or any(b"/OCProperties" in objects for objects in unpacked)
        except zlib.error:
            return True  # It is encrypted, or packed in another way.


def _require_whole_pdf(path: Path) -> None:
    """PDFium mends a file that was cut short without a word, and may lose pages or a later revision."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD)
            file.seek(max(0, file.seek(0, os.SEEK_END) - _TAIL))
            tail = file.read()
    except OSError as error:
        raise SourceError(f"{path}: {error.strerror or error}") from error
    if not head:
        raise SourceError(f"{path}: the file is empty")
    if b"%PDF-" not in head:
        raise SourceError(f"{path}: not a PDF file")
    _, marker, after = tail.rpartition(b"%%EOF")
    if not marker or b" obj" in after:
        raise SourceError(f"{path}: the PDF is truncated (its end is missing); download or copy it again")
