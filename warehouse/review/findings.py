"""Findings as people read them: one entry for each block, the gravest first."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

from hangerdb.pipeline.numbers import show
from hangerdb.validation.schemas.evidence import SEVERITIES
from hangerdb.warehouse.connection import Warehouse, literal

Stored = dict[str, Any]
"""A row of `history.findings`."""

MOST_LISTED = 3
"""Of more values than this, an entry gives the first and the last."""
QUERY = """
    WITH touched AS (
        SELECT finding_id, list(DISTINCT field ORDER BY field) AS fields FROM history.row_findings GROUP BY ALL
    )
    SELECT * FROM history.findings LEFT JOIN touched USING (finding_id)
    WHERE doc_id IN ({issues}) ORDER BY block_id, finding_id
"""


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


def stored_findings(warehouse: Warehouse, issues: Collection[str]) -> list[Stored]:
    """The findings of those `doc_id`s, block by block."""
    return warehouse.rows(QUERY.format(issues=", ".join(map(literal, issues)) or "NULL"))


def entries(stored: Iterable[Stored], *, each: bool = False) -> list[Finding]:
    """One entry for each block, or with `each` for each finding."""
    blocks = groupby(stored, lambda row: row["finding_id" if each else "block_id"])
    found = (_entry(list(block)) for _, block in blocks)
    return sorted(found, key=lambda entry: (SEVERITIES.index(entry.severity), entry.finding_id))


def _entry(block: list[Stored]) -> Finding:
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
        printed=_listed(row["printed"] for row in block),
        suggestion=_listed(row["suggestion"] for row in block),
        evidence=first["evidence"],
    )


def _listed(texts: Iterable[str | None]) -> str | None:
    distinct = list(dict.fromkeys(text for text in texts if text))
    return ("; ".join(distinct) if len(distinct) <= MOST_LISTED else f"{distinct[0]} ... {distinct[-1]}") or None


def _span(numbers: Iterable[float | None]) -> str | None:
    known = sorted({number for number in numbers if number is not None})
    return " to ".join(map(show, known[:1] + known[1:][-1:])) or None


def _size(block: list[Stored]) -> str | None:
    parts = (
        ("{}", _listed(row["model"] for row in block)),
        ("{}", _listed(row["variant"] for row in block)),
        ("{} flanges", _listed(row["flanges"] for row in block)),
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
