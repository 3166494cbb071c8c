"""Read the numeric cells of PDF pages again with the other engines, and list what they read otherwise."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.model import Box, Cell, Page, RawTable
from hangerdb.pipeline.readers.pdf import ENGINES, read_pages
from hangerdb.pipeline.readers.pdf.geometry import centre, contains

OTHER_ENGINES = ENGINES[1:]

_SCRIPT = re.compile(r"[_^]\{[^}]*\}")


class Disagreement(NamedTuple):
    """A cell of the first reading, and the text that another engine found in its place."""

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
    total = Verification()
    for engine in OTHER_ENGINES if pages else ():
        again = _read_again(path, [page.number for page in pages], engine)
        for page in pages:
            total += _compare(page, again.get(page.number, {}), engine)
    return total


def is_numeric(text: str) -> bool:
    """Whether a cell holds no fewer digits than letters, scripts aside: `12,5`, `4.0x50`, `SBG80/120`."""
    text = _SCRIPT.sub("", text)
    return sum(map(str.isdigit, text)) >= max(1, sum(map(str.isalpha, text)))


def _cells(page: Page) -> dict[Box, Cell]:
    """The cells by their boxes, but for those of tables that were read from a picture."""
    tables = [block for block in page.blocks if isinstance(block, RawTable)]
    printed = [table for table in tables if all(cell.confidence is None for cell in table.cells)]
    return {cell.box: cell for table in printed for cell in table.cells if cell.box}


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
