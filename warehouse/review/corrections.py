"""Corrections as the warehouse sees them: the one that answers a finding, and those that found no document."""

import json
from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from hangerdb.pipeline.numbers import number, show
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import Table
from hangerdb.warehouse.connection import Warehouse, literal

if TYPE_CHECKING:
    from hangerdb.pipeline.profile import Profile

PROFILE_FORMAT = 1
FINDING = """
    SELECT f.*, c.text AS cell_text FROM history.findings f
    LEFT JOIN history.value_cells v USING (doc_id, view_name, row_id, field)
    LEFT JOIN raw.cells c ON (c.doc_id, c.table_no, c.row_no, c.col_no) = (f.doc_id, v.table_no, v.row_no, v.col_no)
    WHERE finding_id = {finding_id} AND f.row_id IS NOT NULL AND f.status <> 'corrected'
"""


def correction_toml(warehouse: Warehouse, finding_id: int) -> str | None:
    """A profile that corrects a finding's value to its suggestion. Without one, `value` is left to be filled in.

    None if the finding is about no value, or about a correction.
    """
    found = warehouse.rows(FINDING.format(finding_id=int(finding_id)))
    if not found:
        return None
    finding = found[0]
    table, field = DATA_TABLES[finding["view_name"]], finding["field"]
    (row,) = warehouse.rows(f"FROM history.{table.name} WHERE row_id = {finding['row_id']}")
    size = ", ".join(f"{name} = {_toml(row[name])}" for name in _telling_keys(warehouse, table, row))
    value = _suggested(table, field, row[field] if finding["status"] == "repaired" else finding["suggestion"])
    lines = [
        "# Save as a .toml file beside the ETA. In a profile that exists, leave out the next two lines.",
        f"format = {PROFILE_FORMAT}",
        f"eta = {_toml(finding['eta'])}",
        "",
        "[[corrections]]",
        f"issue = {finding['issued'] or _toml(finding['doc_id'].partition('@')[2])}",
        f"view = {_toml(table.name)}",
        *([f"family = {_toml(row['family'])}"] if row.get("family") else []),
        f"size = {{ {size} }}",
        f"field = {_toml(field)}",
        f"printed = {_toml(_printed(finding, row))}",
        'value = ""  # Fill in the right value.' if value is None else f"value = {_toml(value)}  # Check it first.",
        f"reason = {_toml(finding['evidence'])}",
    ]
    return "\n".join(lines) + "\n"


def _telling_keys(warehouse: Warehouse, table: Table, row: Mapping[str, Any]) -> list[str]:
    """The keys that the row has a value for; of the others, and of `series`, those that tell it from another row."""
    plain = [name for name in table.keys if row[name] is not None and name != "series"]
    same = " AND ".join(f"{name} = {literal(row[name])}" for name in ("doc_id", *plain))
    alike = warehouse.rows(f"FROM history.{table.name} WHERE {same}")
    telling = (name for name in table.keys if name in plain or any(other[name] != row[name] for other in alike))
    return [name for name in telling if name != "family" or row[name] is None]


def _printed(finding: Mapping[str, Any], row: Mapping[str, Any]) -> object:
    if finding["cell_text"] is not None:
        return finding["cell_text"]
    return row[finding["field"]]


def _suggested(table: Table, field: str, suggestion: object) -> object:
    is_number = any(column.name == field and column.type in ("DOUBLE", "INTEGER") for column in table.own_columns)
    return number(suggestion) if is_number and isinstance(suggestion, str) else suggestion


def _toml(value: object) -> str:
    if isinstance(value, int | float):
        return show(value)
    text = "; ".join(value) if isinstance(value, list) else "" if value is None else str(value)
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def homeless_corrections(profiles: Mapping[str, "Profile"], doc_ids: Collection[str]) -> Iterator[dict[str, object]]:
    """A `stale_correction` finding, on an ETA's last issue, for each correction whose own issue is not loaded."""
    last_issue = {doc_id.partition("@")[0]: doc_id for doc_id in doc_ids}
    for eta, doc_id in last_issue.items():
        for correction in profiles[eta].corrections if eta in profiles else ():
            if f"{eta}@{correction.issue}" not in doc_ids:
                yield {
                    "doc_id": doc_id,
                    "severity": "error",
                    "rule": "stale_correction",
                    "status": "as_printed",
                    "family": correction.family,
                    "printed": show(correction.printed),
                    "suggestion": show(correction.value),
                    "evidence": correction.not_applied(f"it is for the issue {correction.issue}, which is not loaded"),
                }
