"""Page furniture: running headers, footers and the title blocks of page frames."""

import re
from collections import Counter
from collections.abc import Sequence

from pipeline.model import Page, RawTable, TextLine
from pipeline.readers.outline import ANNEX, TABLE_LABEL

EXTRACT_NOTICE = "This is an extract and not the ETA"
"""Stands on every page of the starter set."""

_PAGE = r"(?:page|seite|side|pagina|pag\.|strona)\s*\d+"
_PAGE_PHRASE = re.compile(rf"\b{_PAGE}", re.IGNORECASE)
_PAGE_LINE = re.compile(rf"{_PAGE}(?:$|\s*/|\s(?:of|von|der|de|sur|af|di|z)\b)", re.IGNORECASE)
_PAGE_NUMBER = re.compile(r"[-– ]*\d{1,4}(?: ?/ ?\d{1,4})?[-– ]*")
_MARGIN = 0.12
"""The part of a page's height, at the top and at the bottom, in which running lines stand."""


def running_lines(pages: Sequence[Page]) -> set[str]:
    """The texts that stand in the margin of most pages."""
    counts = Counter(
        text
        for page in pages
        for text in {b.text for b in page.blocks if isinstance(b, TextLine) and _in_margin(b, page)}
    )
    often = max(3, 0.6 * len(pages))
    return {text for text, count in counts.items() if count >= often and not TABLE_LABEL.match(text)}


def is_furniture(block: TextLine | RawTable, page: Page, running: set[str]) -> bool:
    """Whether the block belongs to the page rather than to the document's content."""
    if isinstance(block, RawTable):
        return _is_title_block(block, page)
    if EXTRACT_NOTICE in block.text or _PAGE_LINE.match(block.text):
        return True
    if not _in_margin(block, page) or TABLE_LABEL.match(block.text):
        return False
    return block.text in running or bool(_PAGE_PHRASE.search(block.text) or _PAGE_NUMBER.fullmatch(block.text))


def _in_margin(block: TextLine | RawTable, page: Page, margin: float = _MARGIN) -> bool:
    if block.box is None:
        return False
    return block.box[3] < margin * page.height or block.box[1] > (1 - margin) * page.height


def _is_title_block(table: RawTable, page: Page) -> bool:
    if table.n_rows > 4 or table.n_cols > 4 or not _in_margin(table, page, 2 * _MARGIN):
        return False
    return any(ANNEX.match(cell.text) or _PAGE_LINE.match(cell.text) for cell in table.cells)
