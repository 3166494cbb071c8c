"""How the cells of a workbook are written and marked."""

from datetime import date
from functools import cache
from typing import Any

from hangerdb.warehouse.cells import cell_text, is_number, looks_like_formula

A4 = 9

# Each mark has a font style too, for print and for readers who cannot tell the colours apart.
MARKS: dict[str, dict[str, Any]] = {
    "header": {"bg_color": "#D9E1F2", "bold": True, "bottom": 1},
    "flagged": {"bg_color": "#FFD966", "bold": True},
    "changed": {"bg_color": "#DDEBF7", "italic": True},
    "absent": {"bg_color": "#E7E6E6", "italic": True},
    "prose": {"text_wrap": True, "valign": "top"},
}
TEXT = {"num_format": "@", "align": "left", "indent": 1}
"""Indented, or a count of 4 and the nail 4.0x40 beside it would read as 44.0x40."""


class CellWriter:
    """Writes a value as the kind of cell it is, so that text is never taken for a number, a date or a formula."""

    def __init__(self, book: Any) -> None:
        self._style = cache(lambda mark, **style: book.add_format(MARKS.get(mark, {}) | style))
        self._text = cache(lambda mark, quoted, **style: self._style(mark, quote_prefix=quoted, **TEXT | style))
        self.text_style = self._style(None, num_format="@")

    def write(
        self, page: Any, row: int, column: int, value: Any, mark: str | None = None, number: str = "", **style: Any
    ) -> None:
        """Write one cell. `number` is the format of a number."""
        if isinstance(value, str | list | tuple | dict) and (text := cell_text(value)):
            page.write_string(row, column, text, self._text(mark, looks_like_formula(text), **style))
        elif isinstance(value, bool):
            page.write_boolean(row, column, value, self._style(mark, **style))
        elif is_number(value):
            page.write_number(row, column, value, self._style(mark, num_format=number or "General", **style))
        elif isinstance(value, date):
            page.write_datetime(row, column, value, self._style(mark, num_format="yyyy-mm-dd", **style))
        elif mark or style:
            page.write_blank(row, column, None, self._style(mark, **style))

    def merged(self, page: Any, span: tuple[int, int, int, int], text: str, style: dict[str, Any]) -> None:
        """Write a text across the cells from top and left to bottom and right."""
        if span[:2] != span[2:]:
            page.merge_range(*span, "", self._style(None, **style))
        # Excel shows a long text in a cell of the format for text as ####.
        plain: dict[str, Any] = {"indent": 0, "num_format": "General"}
        self.write(page, span[0], span[1], text, **plain | style)


def fit_to_paper(page: Any) -> None:
    """Print on landscape A4, one page wide."""
    page.set_paper(A4)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.set_footer("&L&A&R&P / &N")
