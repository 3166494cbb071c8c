"""The default engine: the characters and paths that PDFium finds, and the grids that they form."""

from collections.abc import Iterable
from pathlib import Path

from hangerdb.pipeline.model import Page
from hangerdb.pipeline.readers.pdf.cells import enclosed
from hangerdb.pipeline.readers.pdf.engine import read_with


def read(path: Path, numbers: Iterable[int]) -> list[Page]:
    return read_with(path, numbers, None, enclosed)
