"""The table of documents, and the raw tables and cells as read."""

from hangerdb.validation.schemas.base import DOC_ID, DOCUMENT, Column

DOCUMENTS = (
    *DOCUMENT[:2],
    Column("holder", "VARCHAR", "The ETA's holder, as the document names it."),
    Column("origin", "VARCHAR", "What was read: pdf, scan, transcript, or extract (typeset from a transcript)."),
    Column("is_current", "BOOLEAN", "The latest issue of an ETA that no other has absorbed."),
    DOCUMENT[2],
    Column("issue", "VARCHAR", "The issue's label, for a document that has one in place of a date."),
    Column("valid_until", "DATE", "End of validity, where the document states one."),
    Column("superseded_by", "VARCHAR", "The doc_id that took its place."),
    Column(
        "profile",
        "VARCHAR",
        "checked: its profile lists this issue; carried_over: only others; unconfirmed or none: no capacities.",
    ),
    Column("profile_conflicts", "VARCHAR", "Facts that the document's text states otherwise than its profile."),
    Column("has_hanger_data", "BOOLEAN", "False for an ETA of another product, of which only raw tables are kept."),
    Column("file_name", "VARCHAR", "Name of the source file."),
    Column("sha256", "VARCHAR", "Hash of the source file."),
    Column("pages", "INTEGER", "Pages of the PDF; NULL for a transcript."),
    Column("tables_loaded", "INTEGER", "Raw tables that became rows."),
    Column("tables_ignored", "INTEGER", "Raw tables left out for a reason, which raw.tables gives."),
    Column("tables_unrecognised", "INTEGER", "Raw tables that were not understood."),
    DOC_ID,
    Column("confirmed_by", "VARCHAR", "Who compared the profile with this issue, where that is recorded."),
    Column("confirmed_on", "DATE", "When they did."),
    Column("held_back", "VARCHAR", "Why this issue does not answer, though it is later than the current one."),
    Column("doubt", "VARCHAR", "Why all results from this issue are flagged."),
    Column("later_issue", "DATE", "The latest issue that is known to exist, where this one is outdated."),
)

TABLE_NO = Column("table_no", "INTEGER", "Number of the table in its document, from 0.")
PLACE = (
    Column("page", "INTEGER", "Page of the PDF, from 1; NULL for a transcript."),
    Column("line", "INTEGER", "Line of the transcript, from 1; NULL for a PDF."),
)
BOX = (
    Column("left_pt", "DOUBLE", "Left edge, in points from the left of the page as shown."),
    Column("top_pt", "DOUBLE", "Top edge, in points from the top of the page as shown."),
    Column("right_pt", "DOUBLE", "Right edge."),
    Column("bottom_pt", "DOUBLE", "Bottom edge."),
)

RAW_TABLES = (
    *DOCUMENT[:2],
    TABLE_NO,
    *PLACE,
    Column("caption", "VARCHAR", "The table's caption."),
    Column("headings", "VARCHAR[]", "The headings above it, outermost first."),
    Column("n_rows", "INTEGER", "Rows, headers included."),
    Column("n_cols", "INTEGER", "Columns."),
    Column("state", "VARCHAR", "loaded, ignored or unrecognised."),
    Column("shape", "VARCHAR", "The layout it was recognised as."),
    Column("reason", "VARCHAR", "Why it was ignored."),
    DOC_ID,
)

RAW_TEXT = (
    *DOCUMENT[:2],
    Column("text_no", "INTEGER", "Number of the line in its document, from 0."),
    Column("text", "VARCHAR", "A line of a PDF, or a paragraph of a transcript."),
    Column("is_heading", "BOOLEAN", "Whether it is a heading."),
    *PLACE,
    *BOX,
    DOC_ID,
)

RAW_CELLS = (
    *DOCUMENT[:2],
    TABLE_NO,
    Column("row_no", "INTEGER", "Row, from 0."),
    Column("col_no", "INTEGER", "Column, from 0."),
    Column("row_span", "INTEGER", "Rows that the cell covers."),
    Column("col_span", "INTEGER", "Columns that the cell covers."),
    Column("text", "VARCHAR", "The text, with subscripts as k_{H,1} and footnote marks as 12.0^{2)}."),
    *PLACE,
    *BOX,
    Column("confidence", "DOUBLE", "0 to 1, where the text was recognised from a scan."),
    DOC_ID,
)
