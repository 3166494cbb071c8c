"""The tables by which SQL can ask what each issue changed, and what its profile says."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import duckdb

from hangerdb.warehouse.cells import cell_text, is_number
from hangerdb.warehouse.diff.changes import compare
from hangerdb.warehouse.diff.facts import facts_of
from hangerdb.warehouse.diff.snapshot import Row, printed_rows
from hangerdb.warehouse.diff.text import prose_of, text_changes

if TYPE_CHECKING:
    from hangerdb.pipeline.profile import Profile


def fact_rows(connection: duckdb.DuckDBPyConnection, profile: "Profile") -> list[Row]:
    """Rows of `history.profile_facts`."""
    formulas = dict(connection.execute("SELECT name, formula FROM design.formulas").fetchall())
    return [
        {"fact_no": number, "fact": fact.name, "value": fact.value, "clause": fact.clause}
        for number, fact in enumerate(facts_of(profile, formulas), start=1)
    ]


def change_rows(connection: duckdb.DuckDBPyConnection, old: str, new: str) -> Iterator[Row]:
    """Rows of `history.changes`."""
    for change in compare(printed_rows(connection, old), printed_rows(connection, new)):
        values = {side: getattr(change, side) for side in ("old", "new")}
        yield {
            **{name: change.row.get(name) for name in ("family", "blank_mm", "width_mm", "nailing", "row_id")},
            **{"change": change.change, "view_name": change.view, "label": change.label, "field": change.field},
            **{f"{side}_text": None if value is None else cell_text(value) for side, value in values.items()},
            **{f"{side}_value": float(value) for side, value in values.items() if is_number(value)},
            **{"change_percent": change.percent, "source": change.source, "old_doc_id": old},
        }
    for text in text_changes(prose_of(connection, old), prose_of(connection, new), ()):
        yield {
            **{"change": text.change, "view_name": "text", "label": text.shown.clause, "field": text.kind},
            **{"old_text": text.old and text.old.text, "new_text": text.new and text.new.text},
            **{"source": text.shown.place, "old_doc_id": old},
        }
