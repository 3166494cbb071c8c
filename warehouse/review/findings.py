"""Findings as people read them: one entry for each block, the gravest first."""

import base64
import hashlib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

from hangerdb.pipeline.numbers import show
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.evidence import SEVERITIES
from hangerdb.warehouse.connection import Warehouse, literal

Stored = dict[str, Any]
"""A row of `history.findings`, with its `key`, its block's `block_key`, the `cells` it touches and the value `used`."""

MOST_LISTED = 3
"""Of more values than this, an entry gives the first and the last."""
QUERY = """
    WITH touched AS (
        SELECT finding_id, list(DISTINCT field ORDER BY field) AS fields,
            list(DISTINCT coalesce(table_no || ' ' || row_no || ' ' || col_no, row_id || field)) AS cells
        FROM history.row_findings LEFT JOIN history.value_cells USING (row_id, field) GROUP BY ALL
    )
    SELECT * FROM history.findings LEFT JOIN touched USING (finding_id)
    WHERE doc_id IN ({issues}) ORDER BY block_id, finding_id
"""
ROWS = "FROM history.{view} WHERE row_id IN (SELECT row_id FROM history.findings WHERE doc_id IN ({issues}))"
UNDER_REVIEW = """
    SELECT doc_id FROM history.documents WHERE NOT starts_with(coalesce(superseded_by, ''), eta || '@')
    ORDER BY NOT is_current, doc_id
"""
UNKNOWN_LABEL = "unknown_label"


@dataclass(frozen=True)
class Finding:
    """One finding, or a block of `count` findings that say one thing of many cells."""

    finding_id: int
    """Of a block: its first finding."""
    eta: str
    issued: date | None
    severity: str
    rule: str
    status: str
    count: int
    view: str | None
    family: str | None
    size: str | None
    """The rows concerned, in words: `blank 540, width 32 to 148, partial nailing`."""
    field: str | None
    source: str | None
    source_page: int | None
    source_line: int | None
    printed: str | None
    suggestion: str | None
    evidence: str
    key: str = ""
    """Names it as `finding_id` does, but stays the same after a rebuild, and in a later issue that prints the same."""

    @property
    def concerns(self) -> str:
        """`BB08, blank 540, width 32: k_h1`."""
        return ": ".join(filter(None, (", ".join(filter(None, (self.family, self.size))), self.field)))


def stored_findings(warehouse: Warehouse, issues: Collection[str]) -> list[Stored]:
    """The findings of those `doc_id`s, block by block."""
    named = ", ".join(map(literal, issues)) or "NULL"
    stored = warehouse.rows(QUERY.format(issues=named))
    views = {row["view_name"] for row in stored} & DATA_TABLES.keys()
    rows = {row["row_id"]: row for view in views for row in warehouse.rows(ROWS.format(view=view, issues=named))}
    for _, group in groupby(stored, lambda finding: finding["block_id"]):
        block = list(group)
        keys = [_key_of(finding, rows.get(finding["row_id"])) for finding in block]
        block_key = key_from(*sorted(set(keys))) if len(set(keys)) > 1 else keys[0]
        for finding, key in zip(block, keys, strict=True):
            used = rows.get(finding["row_id"], {}).get(finding["field"])
            finding.update(key=key, block_key=block_key, used=used)
    return stored


def under_review(warehouse: Warehouse) -> list[str]:
    """The issues that no later one of their ETA has replaced: the current ones first, then such as are held back."""
    return [row["doc_id"] for row in warehouse.rows(UNDER_REVIEW)]


def label_key(eta: str, label: str) -> str:
    """The key of the findings about a label that is not understood."""
    return key_from(eta, label)


def _key_of(finding: Stored, row: Mapping[str, Any] | None) -> str:
    """Made of what the ETA prints, and of nothing that the build numbers. Findings on one cell alone share it."""
    if finding["rule"] == UNKNOWN_LABEL:
        return label_key(finding["eta"], finding["printed"])
    if row is None:
        return key_from(*(finding[name] for name in ("eta", "rule", "source", "printed", "evidence")))
    size = (f"{name}={show(row[name])}" for name in DATA_TABLES[finding["view_name"]].keys if row.get(name) is not None)
    reach = (finding["rule"], str(len(finding["cells"]))) if finding["cells"][1:] else ()
    return key_from(finding["eta"], finding["view_name"], *sorted(size), finding["field"], finding["printed"], *reach)


def key_from(*parts: str | None) -> str:
    """A short name for these texts. It starts with a letter, so that no spreadsheet makes a number of it."""
    digest = hashlib.sha256("\n".join(part or "" for part in parts).encode()).digest()
    return f"k{base64.b32encode(digest[:5]).decode().lower()}"


def entries(stored: Iterable[Stored], *, each: bool = False) -> list[Finding]:
    """One entry for each block, or with `each` for each finding."""
    blocks = groupby(stored, lambda row: row["finding_id" if each else "block_id"])
    found = (entry_of(list(block), each=each) for _, block in blocks)
    return sorted(found, key=lambda entry: (SEVERITIES.index(entry.severity), entry.finding_id))


def entry_of(block: list[Stored], *, each: bool = False) -> Finding:
    """The findings as one entry. With `each` it has the key of its first cell, and not that of the block."""
    first = block[0]
    same = ("finding_id", "eta", "issued", "severity", "rule", "status", "family", "source_page", "source_line")
    fields = dict.fromkeys(field for row in block for field in row["fields"] or [row["field"]] if field)
    return Finding(
        **{name: first[name] for name in same},
        count=len(block),
        view=first["view_name"],
        size=_size(block),
        field=", ".join(fields) or None,
        source=_source(first, block[-1]),
        printed=listed(row["printed"] for row in block),
        suggestion=listed(row["suggestion"] for row in block),
        evidence=first["evidence"],
        key=first["key" if each else "block_key"],
    )


def listed(texts: Iterable[str | None]) -> str | None:
    """The different texts; of many, the first and the last."""
    distinct = list(dict.fromkeys(text for text in texts if text))
    return ("; ".join(distinct) if len(distinct) <= MOST_LISTED else f"{distinct[0]} ... {distinct[-1]}") or None


def _span(numbers: Iterable[float | None]) -> str | None:
    known = sorted({number for number in numbers if number is not None})
    return " to ".join(map(show, known[:1] + known[1:][-1:])) or None


def _size(block: list[Stored]) -> str | None:
    parts = (
        ("{}", listed(row["model"] for row in block)),
        ("{}", listed(row["variant"] for row in block)),
        ("{} flanges", listed(row["flanges"] for row in block)),
        ("blank {}", _span(row["blank_mm"] for row in block)),
        ("width {}", _span(row["width_mm"] for row in block)),
        ("{} nailing", " and ".join(sorted({row["nailing"] for row in block if row["nailing"]}))),
    )
    return ", ".join(wording.format(text) for wording, text in parts if text) or None


def _source(first: Stored, last: Stored) -> str | None:
    """`Table B3, page 21 to 22`."""
    unit = "source_page" if first["source_page"] else "source_line"
    runs_on = first[unit] and last[unit] and last[unit] != first[unit]
    return f"{first['source']} to {last[unit]}" if runs_on else first["source"]
