"""Where something was printed, in words."""

import re
from typing import NamedTuple

from hangerdb.pipeline.model import Cell, RawDocument, RawTable

_LABEL = re.compile(r"\b(?:Table|Tabelle|Tableau|Tabel) ?[A-Z]{0,2}[ .]?\d+(?:[.-]\d+)*[a-z]?\b")
_SECTION = re.compile(r"(?:Annex|Anhang|Annexe|Bilag) [A-Z0-9][\d.]*\b|[A-Z]\.?\d+(?:\.\d+)*\b", re.IGNORECASE)


class Place(NamedTuple):
    """`words` reads `Table B3, page 21`."""

    words: str | None
    page: int | None
    line: int | None
    table: int | None


class Places:
    """The places of one document."""

    def __init__(self, document: RawDocument) -> None:
        self.tables = {table.number: (table, table_label(table)) for table in document.tables}

    def of(self, cell: Cell | None, table_number: int | None = None) -> Place:
        """The place of a cell, else that of a table."""
        number = cell.table if cell else table_number
        table, label = self.tables.get(-1 if number is None else number, (None, ""))
        printed = cell if cell and (cell.page or cell.line) else table
        page, line = (printed.page, printed.line) if printed else (None, None)
        where = f"page {page}" if page else f"line {line}" if line else ""
        return Place(", ".join(filter(None, (label, where))) or None, page, line, number if table else None)


def table_label(table: RawTable) -> str:
    """The number in a table's caption, else that of its section."""
    if label := _LABEL.search(table.caption):
        return label[0]
    return next((match[0] for heading in reversed(table.headings) if (match := _SECTION.match(heading))), "")
