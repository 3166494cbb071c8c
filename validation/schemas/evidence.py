"""The tables that say how far the data can be trusted: findings, and the cell of each value."""

from hangerdb.validation.rows import STATUSES
from hangerdb.validation.schemas import base
from hangerdb.validation.schemas.base import Column, Table

SEVERITIES = ("error", "warning", "info")

ROW_ID = Column("row_id", "INTEGER", "The data row.", required=True)
FINDING_ID = Column("finding_id", "INTEGER", "Number of the finding, unique in this build of the file.", required=True)
VIEW = Column("view_name", "VARCHAR", "The view that holds the row.")
FIELD = Column("field", "VARCHAR", "The column concerned.")
CELL = (
    Column("table_no", "INTEGER", "The raw table, in raw.tables."),
    Column("row_no", "INTEGER", "Row of the cell, in raw.cells."),
    Column("col_no", "INTEGER", "Column of the cell, in raw.cells."),
)

FINDINGS = Table(
    "findings",
    "Everything that was repaired, corrected, doubted or found missing, with the evidence.",
    (
        Column("severity", "VARCHAR", "error: no value; warning: in doubt; info: mended or noted.", choices=SEVERITIES),
        Column("rule", "VARCHAR", "The rule that found it.", required=True),
        Column("status", "VARCHAR", "What it makes of the values it touches.", choices=STATUSES),
        VIEW,
        base.FAMILY,
        base.VARIANT,
        base.FLANGES,
        Column("model", "VARCHAR", "The model, name or nail of the first row it touches."),
        Column("blank_mm", "DOUBLE", "Blank of the first row it touches."),
        Column("width_mm", "DOUBLE", "Width of the first row it touches."),
        base.NAILING,
        FIELD,
        Column("printed", "VARCHAR", "The text as printed."),
        Column("suggestion", "VARCHAR", "The value now used (repaired, corrected) or thought likely (suspect)."),
        Column("evidence", "VARCHAR", "Why.", required=True),
        Column("source", "VARCHAR", "Where it was printed, in words."),
        Column("source_page", "INTEGER", "Page of the PDF; NULL for a transcript."),
        Column("source_line", "INTEGER", "Line of the transcript; NULL for a PDF."),
        *CELL,
        Column("row_id", "INTEGER", "The first data row it touches; row_findings has them all."),
        Column("block_id", "INTEGER", "Findings that say one thing of many cells share the first one's finding_id."),
        FINDING_ID,
        Column("decision", "VARCHAR", "Where the finding reports a profile's correction: a hash of that record."),
    ),
)

ROW_FINDINGS = Table(
    "row_findings", "Which finding touches which value, borrowed values included.", (VIEW, ROW_ID, FIELD, FINDING_ID)
)

VALUE_CELLS = Table("value_cells", "The raw cell that each value was read from.", (VIEW, ROW_ID, FIELD, *CELL))

TABLES = (FINDINGS, ROW_FINDINGS, VALUE_CELLS)
