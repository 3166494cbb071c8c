"""Typed rows while they are checked. Each value keeps its cell and its findings wherever it is copied."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from hangerdb.pipeline.model import Cell

Status = Literal["as_printed", "repaired", "corrected", "suspect", "missing"]
STATUSES: tuple[Status, ...] = ("as_printed", "repaired", "corrected", "suspect", "missing")
"""From best to worst."""


@dataclass(eq=False)
class Finding:
    """One observation. It states the evidence and does not accuse: the fault may be the transcript's."""

    rule: str
    evidence: str
    status: Status = "as_printed"
    """What it makes of the values that hold it. `as_printed` only informs."""
    printed: str | None = None
    """By default the text of the cell."""
    suggestion: str | None = None
    cell: Cell | None = None
    """By default the cell of the first value that holds it."""
    family: str | None = None
    """For a finding that touches no value."""
    decision: str | None = None
    """The key of the profile's record that it reports."""


@dataclass(slots=True, eq=False)
class Value:
    """One value. A row that borrows it holds the same object, and so shares its cell and findings."""

    value: Any
    cell: Cell | None = None
    findings: list[Finding] = field(default_factory=list)

    @property
    def status(self) -> Status:
        """The worst that its findings make of it."""
        return max((finding.status for finding in self.findings), key=STATUSES.index, default="as_printed")

    @property
    def is_corrected(self) -> bool:
        """Whether a profile's correction gave or confirmed it."""
        return bool(self.findings) and any(finding.status == "corrected" for finding in self.findings)

    def copy(self) -> "Value":
        """The same value, to which findings can be added without touching the lender."""
        return Value(self.value, self.cell, list(self.findings))


@dataclass(slots=True, eq=False)
class Row:
    """One row of the table `kind`. A column that does not apply is absent from `values`."""

    kind: str
    table: int | None
    values: dict[str, Value]

    def get(self, name: str) -> Any:
        """The plain value of a column, or None."""
        held = self.values.get(name)
        return None if held is None else held.value

    def add_finding(self, name: str, finding: Finding) -> None:
        """Put a finding on one value of this row, and not on the rows that share the value."""
        self.values[name] = self.values[name].copy()
        self.values[name].findings.append(finding)


@dataclass
class Rows:
    """All rows of one document by kind, and the findings that belong to no row."""

    by_kind: dict[str, list[Row]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def of(self, kind: str) -> list[Row]:
        """The list of that kind's rows, to read or to change."""
        return self.by_kind.setdefault(kind, [])

    def values(self) -> Iterator[tuple[Row, str, Value]]:
        """Every value, with its row and its name."""
        for of_kind in self.by_kind.values():
            for row in of_kind:
                for name, value in row.values.items():
                    yield row, name, value
