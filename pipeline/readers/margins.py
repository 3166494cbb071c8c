"""Page furniture: running headers, footers and the title blocks of page frames."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, product

from hangerdb.pipeline.model import Box, Page, RawTable, TextLine
from hangerdb.pipeline.readers.outline import ANNEX, TABLE_LABEL
from hangerdb.pipeline.readers.pdf.geometry import turned

EXTRACT_NOTICE = "This is an extract and not the ETA"
"""Stands on every page of the starter set."""

_PAGE = r"(?:page|seite|sid[ae]|p[aá]gina|p[aá]g\.|strona|bladzijde|blad)\s*\d+"
_PAGE_PHRASE = re.compile(rf"\b{_PAGE}", re.IGNORECASE)
_PAGE_LINE = re.compile(rf"{_PAGE}(?:$|\s*/|\s(?:of|von|der|de|sur|af|av|van|di|z)\b)", re.IGNORECASE)
_PAGE_NUMBER = re.compile(r"[-– ]*\d{1,4}(?: ?/ ?\d{1,4})?[-– ]*")
_DIGITS = re.compile(r"\d+")
_SAME_PLACE = 2.0
"""In points."""
_MARGIN = 0.12
"""The part of a page's height, at the top and at the bottom, in which running lines stand."""


def running_lines(pages: Sequence[Page]) -> set[str]:
    """The texts that stand in the margin of most pages."""
    counts = Counter(
        text for page in pages for text in {form for line in _margin_lines(page) for form in _forms(line, page)}
    )
    often = max(3, 0.6 * len(pages))
    return {text for text, count in counts.items() if count >= often and not TABLE_LABEL.match(text)}


def repeated_lines(pages: Sequence[Page]) -> set[TextLine]:
    """The margin lines that a neighbouring page has in the same place: the running lines of a section."""
    repeated = set()
    for pair in pairwise(pages):
        for one, other in product(*map(_margin_lines, pair)):
            in_place = one.box and other.box and max(abs(one.box[i] - other.box[i]) for i in (1, 3)) < _SAME_PLACE
            if in_place and _forms(one, pair[0]) & _forms(other, pair[1]) and not TABLE_LABEL.match(one.text):
                repeated |= {one, other}
    return repeated


def depth(box: Box, page: Page) -> tuple[float, float]:
    """How far down the page a box starts and ends for a reader of its text, from 0 to 1."""
    _, top, _, bottom = turned((0, 0, page.width, page.height), page.turn)
    _, start, _, end = turned(box, page.turn)
    return (start - top) / (bottom - top), (end - top) / (bottom - top)


def is_furniture(block: TextLine | RawTable, page: Page, running: set[str]) -> bool:
    """Whether the block belongs to the page rather than to the document's content."""
    if isinstance(block, RawTable):
        return _is_title_block(block, page)
    if EXTRACT_NOTICE in block.text or _PAGE_LINE.match(block.text):
        return True
    if not _in_margin(block, page) or TABLE_LABEL.match(block.text):
        return False
    return bool(_forms(block, page) & running or _PAGE_PHRASE.search(block.text) or _PAGE_NUMBER.fullmatch(block.text))


def _margin_lines(page: Page) -> list[TextLine]:
    return [block for block in page.blocks if isinstance(block, TextLine) and _in_margin(block, page)]


def _forms(line: TextLine, page: Page) -> set[str]:
    """The text, and the same with the page's number left open."""
    numbers = (match for match in _DIGITS.finditer(line.text) if match[0] == str(page.number))
    return {line.text, *(f"{line.text[: match.start()]}#{line.text[match.end() :]}" for match in numbers)}


def _in_margin(block: TextLine | RawTable, page: Page, margin: float = _MARGIN) -> bool:
    if block.box is None:
        return False
    left, top, right, bottom = block.box
    # A sideways page may have upright running lines.
    is_upright = not page.turn or (isinstance(block, TextLine) and right - left > bottom - top and page.turn != 2)
    start, end = (top / page.height, bottom / page.height) if is_upright else depth(block.box, page)
    return end < margin or start > 1 - margin


def _is_title_block(table: RawTable, page: Page) -> bool:
    if table.n_rows > 4 or table.n_cols > 4 or not _in_margin(table, page, 2 * _MARGIN):
        return False
    return any(ANNEX.match(cell.text) or _PAGE_LINE.match(cell.text) for cell in table.cells)
