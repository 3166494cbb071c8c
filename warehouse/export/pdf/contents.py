"""The table of contents of a long catalogue."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from reportlab.lib.colors import black

from hangerdb.warehouse.catalogue.layout import Page
from hangerdb.warehouse.export.catalogue import MakersCatalogue
from hangerdb.warehouse.export.pdf.style import (
    BOLD,
    BOTTOM,
    GAP,
    LEFT,
    PADDING,
    PLAIN,
    ROW,
    SIZE,
    STRIPE,
    TEXT,
    TITLE,
    TOP,
    WIDTH,
    fitted,
    set_text,
)

COLUMNS = 2
COLUMN_WIDTH = (WIDTH - GAP * (COLUMNS - 1)) / COLUMNS
FAMILY_WIDTH, NUMBER_WIDTH = 90, 25


class Start(NamedTuple):
    """Where a table begins."""

    table: Page
    sheet: int
    """Counted from 0, without the contents."""
    bookmark: str


class Contents:
    """The ETAs and conditions of the whole catalogue, and a line for each table, which links to it."""

    def __init__(self, catalogue: MakersCatalogue, starts: Sequence[Start]) -> None:
        say = catalogue.say
        stated = [say.conditions(table.conditions, design=catalogue.design) for table in catalogue.tables]
        common = [text for text in stated[0] if all(text in other for other in stated)]
        texts = [*dict.fromkeys(start.table.issue for start in starts), "; ".join(common)]
        self._head = [set_text(say("contents"), TITLE), *(set_text(text, TEXT) for text in texts)]
        self._top = TOP - sum(paragraph.height for paragraph in self._head) - PADDING
        most = max(int((self._top - BOTTOM) / ROW), 1) * COLUMNS
        self.sheets = [starts[first : first + most] for first in range(0, len(starts), most)]

    def draw(self, canvas: Any, starts: Sequence[Start]) -> None:
        """Draw one of `sheets`."""
        top = TOP
        for paragraph in self._head:
            top -= paragraph.height
            paragraph.drawOn(canvas, LEFT, top)
        in_column = -(-len(starts) // COLUMNS)
        for number, start in enumerate(starts):
            column, row = divmod(number, in_column)
            left, low = LEFT + column * (COLUMN_WIDTH + GAP), self._top - (row + 1) * ROW
            if row % 2 == 0:
                canvas.setFillColor(STRIPE)
                canvas.rect(left, low, COLUMN_WIDTH, ROW, stroke=0, fill=1)
            self._line(canvas, start, left, low)

    def _line(self, canvas: Any, start: Start, left: float, low: float) -> None:
        table, right, line = start.table, left + COLUMN_WIDTH, low + 3.5
        text = " – ".join(filter(None, (table.fastener, table.timber, table.basis)))
        canvas.setFillColor(black)
        canvas.setFont(BOLD, fitted(table.family, BOLD, SIZE, FAMILY_WIDTH - 2 * PADDING))
        canvas.drawString(left + PADDING, line, table.family)
        canvas.setFont(PLAIN, fitted(text, PLAIN, SIZE, COLUMN_WIDTH - FAMILY_WIDTH - NUMBER_WIDTH))
        canvas.drawString(left + FAMILY_WIDTH, line, text)
        canvas.setFont(PLAIN, SIZE)
        canvas.drawRightString(right - PADDING, line, str(len(self.sheets) + start.sheet + 1))
        canvas.linkAbsolute("", start.bookmark, (left, low, right, low + ROW), Border="[0 0 0]")
