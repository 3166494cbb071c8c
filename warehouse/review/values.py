"""The values that findings touch, named as a profile's correction names them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from hangerdb.pipeline.numbers import number, show
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import Column
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.review.findings import Stored

TOUCHED = """
    SELECT own.finding_id, own.view_name, own.row_id, own.field,
        any_value([v.table_no, v.row_no, v.col_no]) AS cell, any_value(c.text) AS text,
        list({{'rule': f.rule, 'status': f.status, 'printed': f.printed, 'suggestion': f.suggestion,
            'evidence': f.evidence, 'decision': f.decision}} ORDER BY f.finding_id) AS findings
    FROM history.row_findings AS own
    JOIN history.row_findings AS other USING (row_id, field)
    JOIN history.findings AS f ON f.finding_id = other.finding_id
    LEFT JOIN history.value_cells AS v ON (v.row_id, v.field) = (own.row_id, own.field)
    LEFT JOIN raw.cells AS c ON (c.doc_id, c.table_no, c.row_no, c.col_no) = (v.doc_id, v.table_no, v.row_no, v.col_no)
    WHERE own.finding_id IN (SELECT unnest([{ids}]))
    GROUP BY ALL ORDER BY own.finding_id, own.row_id, own.field
"""
ROWS = """
    FROM history.{view}
    WHERE row_id IN (SELECT row_id FROM history.row_findings WHERE finding_id IN (SELECT unnest([{ids}])))
"""
APART = ("doubted_size", "note")
"""These doubts are not about the printed number, so an answer to another finding on the cell leaves them open."""


@dataclass
class Doubted:
    """One printed value, with all the rows that borrow it."""

    finding: Stored
    """The first of the chosen findings that touches it."""
    spot: tuple[object, ...]
    """Tells it from all other values in the warehouse."""
    view: str
    row: Mapping[str, Any]
    column: Column
    printed: Any
    doubts: dict[str, str]
    """The rules that doubt it, with their evidence."""
    decisions: set[str]
    """The keys of the records that have decided it."""
    is_mended: bool
    suggestion: Any
    """None also where the findings suggest different values."""

    @property
    def used(self) -> Any:
        """The value that the warehouse has now."""
        return self.row[self.column.name]

    @property
    def is_number(self) -> bool:
        """Whether its column holds numbers."""
        return self.column.type in ("DOUBLE", "INTEGER")

    @property
    def issue(self) -> date | str:
        """Its issue, as a profile names it."""
        issue: date | str = self.finding["issued"] or self.finding["doc_id"].partition("@")[2]
        return issue


class Values:
    """Looks up what findings touch."""

    def __init__(self, warehouse: Warehouse) -> None:
        self._warehouse = warehouse
        self._alike: dict[tuple[str, ...], dict[tuple[Any, ...], list[dict[str, Any]]]] = {}

    def touched_by(self, findings: Iterable[Stored]) -> list[Doubted]:
        """Each printed value once, in the order of the findings."""
        by_id = {finding["finding_id"]: finding for finding in findings}
        found: dict[tuple[object, ...], Doubted] = {}
        suggestions: dict[tuple[object, ...], dict[str, Any]] = defaultdict(dict)
        ids = ", ".join(map(str, by_id)) or "NULL"
        touches = self._warehouse.rows(TOUCHED.format(ids=ids))
        queries = (ROWS.format(view=view, ids=ids) for view in {touch["view_name"] for touch in touches})
        rows = {row["row_id"]: row for query in queries for row in self._warehouse.rows(query)}
        for touch in touches:
            value = _doubted(by_id[touch["finding_id"]], touch, rows[touch["row_id"]])
            first = found.setdefault(value.spot, value)
            first.doubts |= value.doubts
            first.decisions |= value.decisions
            suggestions[value.spot] |= {} if value.suggestion is None else {show(value.suggestion): value.suggestion}
        for spot, own in suggestions.items():
            found[spot].suggestion = own.popitem()[1] if len(own) == 1 else None
        return list(found.values())

    def address(self, value: Doubted) -> dict[str, Any]:
        """The keys of a correction that find the value."""
        keys, row = DATA_TABLES[value.view].keys, value.row
        stated = [name for name in keys if row[name] is not None and name != "series"]
        index = (row["doc_id"], value.view, *stated)
        if index not in self._alike:
            self._alike[index] = defaultdict(list)
            query = f"SELECT {', '.join(keys)} FROM history.{value.view} WHERE doc_id = {literal(row['doc_id'])}"
            for other in self._warehouse.rows(query):
                self._alike[index][tuple(other[name] for name in stated)].append(other)
        alike = self._alike[index][tuple(row[name] for name in stated)]
        # An empty key, and `series`, are named only where they tell the row from another.
        telling = [name for name in keys if name in stated or any(other[name] != row[name] for other in alike)]
        size = {name: plain(row[name]) for name in telling if name != "family" or row[name] is None}
        where = {"view": value.view, "family": row.get("family"), "size": size}
        return where | {"field": value.column.name, "printed": plain(value.printed)}


def _doubted(finding: Stored, touch: Mapping[str, Any], row: Mapping[str, Any]) -> Doubted:
    view, field, held = touch["view_name"], touch["field"], touch["findings"]
    changes = [each for each in held if each["status"] in ("repaired", "corrected") and each["suggestion"]]
    changes = [each for each in changes if each["rule"] != "confirmation"]
    printed = changes[0]["printed"] if changes else row[field]
    suggestion = finding["suggestion"] if field == finding["field"] else None
    doubts = (each for each in held if each["status"] == "suspect")
    doubts = (each for each in doubts if each["rule"] == finding["rule"] or each["rule"] not in APART)
    text = touch["text"]
    # A cell that holds one number is one value, whatever columns it fills.
    spot = (row["row_id"], field) if text is None else (*touch["cell"], field if number(text) is None else None)
    return Doubted(
        finding=finding,
        spot=(finding["doc_id"], *spot),
        view=view,
        row=row,
        column=next(column for column in DATA_TABLES[view].own_columns if column.name == field),
        printed=printed if text is None else text,
        doubts={each["rule"]: each["evidence"] for each in doubts},
        decisions={each["decision"] for each in held if each["decision"]},
        is_mended=bool(changes),
        suggestion=row[field] if finding["status"] == "repaired" and finding["suggestion"] else suggestion,
    )


def plain(value: object) -> object:
    """A value as a profile can hold it."""
    if isinstance(value, list):
        return "; ".join(value)
    return "" if value is None else str(value) if isinstance(value, bool) else value
