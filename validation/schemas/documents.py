"""The tables about whole documents: each issue, what it changed, and its text, tables and cells as read."""

from hangerdb.validation.schemas.base import BLANK, DOC_ID, DOCUMENT, FAMILY, NAILING, WIDTH, Column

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

PROFILE_FACTS = (
    *DOCUMENT[:2],
    Column("fact_no", "INTEGER", "Number of the fact in its issue, from 1."),
    Column("fact", "VARCHAR", "Its key in the profile; or equation or rule, with the directions that it is for."),
    Column("value", "VARCHAR", "What the profile says. The families and fixings of a rule stand in brackets."),
    Column("clause", "VARCHAR", "Where the ETA says it, according to the profile."),
    DOC_ID,
)

CHANGES = (
    *DOCUMENT,
    Column("change", "VARCHAR", "added, removed or changed."),
    Column("view_name", "VARCHAR", "The view that holds the row; or text, for all that the document says in words."),
    Column("label", "VARCHAR", "Which row it is, in words. For text: the heading above it."),
    Column("field", "VARCHAR", "The column that changed. For text: sentence, equation, footnote or table."),
    Column("old_value", "DOUBLE", "The number in the earlier issue."),
    Column("new_value", "DOUBLE", "The number in this issue."),
    Column("change_percent", "DOUBLE", "By how much the number changed."),
    Column("old_text", "VARCHAR", "The earlier value or sentence, as text."),
    Column("new_text", "VARCHAR", "The new value or sentence, as text."),
    FAMILY,
    BLANK,
    WIDTH,
    NAILING,
    Column("source", "VARCHAR", "Where it is printed: in the earlier issue, if it was removed."),
    Column("row_id", "INTEGER", "The row, in the table of that name in history."),
    Column("old_doc_id", "VARCHAR", "The earlier issue."),
    DOC_ID,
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
    Column("shape", "VARCHAR", "What it holds, or the special reader that read it."),
    Column("reason", "VARCHAR", "Why it was ignored or not understood."),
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
