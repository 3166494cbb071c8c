"""Compare the numeric cells of PDF pages with the other engines' reading, and with the rendered page."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.model import Box, Cell, Page, RawTable
from hangerdb.pipeline.readers.pdf import ENGINES, read_pages
from hangerdb.pipeline.readers.pdf.geometry import centre, contains
from hangerdb.pipeline.readers.picture import grey_page
from hangerdb.pipeline.witness import Witness

OTHER_ENGINES = ENGINES[1:]
PAGE, OCR = "page", "ocr"
"""The rendered page is looked at for ink, and with OCR read too."""
_ROW_PIXELS, _SCALES = 56, (3.0, 6.0)
"""A page is rendered so that its rows are about this high, within these pixels a point."""

_SCRIPT = re.compile(r"[_^]\{[^}]*\}")


class Disagreement(NamedTuple):
    """A cell of the first reading, and the text that another engine found in its place, or what the page shows."""

    page: int
    box: Box
    text: str
    engine: str
    other: str


@dataclass
class Verification:
    """The outcome for some pages. Outcomes add up."""

    compared: Counter[str] = field(default_factory=Counter)
    """Numeric cells, by engine."""
    not_found: Counter[str] = field(default_factory=Counter)
    """Numeric cells in whose place the engine found no cell."""
    disagreements: list[Disagreement] = field(default_factory=list)

    def __add__(self, other: "Verification") -> "Verification":
        return Verification(
            self.compared + other.compared, self.not_found + other.not_found, self.disagreements + other.disagreements
        )


def compare_pages(path: Path, pages: list[Page]) -> Verification:
    """Compare the pages as first read with each other engine's reading. Scans have no text to read again."""
    pages = [page for page in pages if not page.scanned and _cells(page)]
    witness = Witness()
    total = sum((_look(path, page, witness) for page in pages), Verification())
    for engine in OTHER_ENGINES if pages else ():
        again = _read_again(path, [page.number for page in pages], engine)
        for page in pages:
            total += _compare(page, again.get(page.number, {}), engine)
    return total


def is_numeric(text: str) -> bool:
    """Whether a cell holds no fewer digits than letters, scripts aside: `12,5`, `4.0x50`, `SBG80/120`."""
    text = _SCRIPT.sub("", text)
    return sum(map(str.isdigit, text)) >= max(1, sum(map(str.isalpha, text)))


def _look(path: Path, page: Page, witness: Witness) -> Verification:
    """Cells that are reported as altered are left out: struck-out text has ink too."""
    altered = {alteration.box for alteration in page.alterations}
    cells = {box: cell for box, cell in _cells(page).items() if box not in altered}
    heights = sorted(min(box[2] - box[0], box[3] - box[1]) for box in _cells(page))
    scale = float(np.clip(_ROW_PIXELS / max(1.0, heights[len(heights) // 2]), *_SCALES))
    scale = min(scale, 6000 / max(page.width, page.height))
    pixels, result = grey_page(path, page.number, scale), Verification()
    for box, cell in cells.items():
        if not cell.text or is_numeric(cell.text):
            was_read, objection = witness.on(cell, pixels, scale, page.turn)
            result.compared.update({PAGE: 1, OCR: was_read})
            result.disagreements += [Disagreement(page.number, box, cell.text, PAGE, objection)] if objection else []
    return result


def _cells(page: Page) -> dict[Box, Cell]:
    """The cells by their boxes, but for those that were read from a picture."""
    tables = [block for block in page.blocks if isinstance(block, RawTable)]
    printed = [table for table in tables if any(cell.text and cell.confidence is None for cell in table.cells)]
    return {cell.box: cell for table in printed for cell in table.cells if cell.box and cell.confidence is None}


def _read_again(path: Path, numbers: list[int], engine: str) -> dict[int, dict[Box, Cell]]:
    """The cells of each page that the engine can read."""
    try:
        return {page.number: _cells(page) for page in read_pages(path, numbers, engine)}
    except SourceError:
        singly = [_read_again(path, [number], engine) for number in numbers] if len(numbers) > 1 else []
        return {number: cells for page in singly for number, cells in page.items()}


def _compare(page: Page, others: dict[Box, Cell], engine: str) -> Verification:
    """A number that only the other engine sees counts too."""
    result = Verification()
    for box, cell in _cells(page).items():
        other = others.get(box) or _cell_at(box, others)
        if other is None:
            result.not_found[engine] += is_numeric(cell.text)
        elif is_numeric(cell.text) or is_numeric(other.text):
            result.compared[engine] += 1
            if other.text != cell.text:
                result.disagreements.append(Disagreement(page.number, box, cell.text, engine, other.text))
    return result


def _cell_at(box: Box, cells: dict[Box, Cell]) -> Cell | None:
    middle = centre(box) * 2
    return next((cell for other, cell in cells.items() if contains(other, middle)), None)
