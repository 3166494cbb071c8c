"""What each body cell was taken for."""

from hangerdb.validation.schemas.base import DOC_ID, DOCUMENT, Column
from hangerdb.validation.schemas.documents import PLACE, TABLE_NO

_MEANING_NO = Column("meaning_no", "INTEGER", "Number of the meaning in its document.")
_CELL = (TABLE_NO, Column("row_no", "INTEGER", "Row, from 0."), Column("col_no", "INTEGER", "Column, from 0."))
_SIZE = Column("size", "VARCHAR", "The model or size that its row or column is about.")
_MEANING = (
    Column("labels", "VARCHAR[]", "The labels over and beside the cell, the nearest first."),
    Column("quantity", "VARCHAR", "What the cell holds, such as k_h1 or value_kn; NULL if that was not understood."),
    Column("dimensions", "VARCHAR", "For what it holds: direction = down, nailing = full."),
    Column("unit", "VARCHAR", "Its unit as printed, where a label states one."),
    Column("doubt", "VARCHAR", "Why it was not loaded."),
)

TABLES = {
    "raw.meanings": ("What cells with the same labels were taken for.", (_MEANING_NO, *_MEANING, DOC_ID)),
    "raw.cell_meanings": ("The meaning of each body cell.", (*_CELL, _MEANING_NO, _SIZE, DOC_ID)),
}

_COLUMNS = (*DOCUMENT[:2], *_CELL, Column("text", "VARCHAR", "The cell's text."), _SIZE, *_MEANING, *PLACE, DOC_ID)
VIEWS = {
    "raw.observations": (
        "Each body cell with its labels, and what it was taken for. A cell of several values has a row for each.",
        _COLUMNS,
        f"SELECT {', '.join(column.name for column in _COLUMNS)} FROM raw.cell_meanings "
        "JOIN raw.meanings USING (doc_id, meaning_no) JOIN raw.cells USING (doc_id, table_no, row_no, col_no)",
    )
}
"""Each with its description, its columns and its query."""
