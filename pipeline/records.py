"""What is made of raw tables: records whose fields are still text."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from hangerdb.pipeline.model import Cell


class Field(NamedTuple):
    """The text of one field, and its cell. Text from a caption, heading or profile has no cell."""

    text: str
    cell: Cell | None = None


@dataclass(frozen=True)
class Remark:
    """What had to be mended in a table's structure, or could not be read. It becomes a finding."""

    rule: str
    evidence: str
    status: Literal["repaired", "suspect", "missing"] | None = "repaired"
    """What it makes of the fields it touches. None leaves them as printed."""
    fields: tuple[str, ...] = ()
    """Empty: every field of the record that has a cell."""
    printed: str | None = None


@dataclass
class Record:
    """One future row. `kind` is a table of `validation.schemas`, or a kind that an assembler consumes."""

    kind: str
    table: int
    fields: dict[str, Field]
    remarks: list[Remark] = field(default_factory=list)


class Outcome(NamedTuple):
    """What became of one raw table."""

    table: int
    state: Literal["loaded", "ignored", "unrecognised"]
    shape: str | None = None
    reason: str | None = None


class TakenFor(NamedTuple):
    """What the cells with the same labels were taken for."""

    labels: tuple[str, ...]
    quantity: str | None
    dimensions: str
    unit: str | None = None
    doubt: str | None = None


Observation = tuple[Cell, TakenFor, str]
"""A body cell, its meaning, and the size that it is about."""


@dataclass
class Recognition:
    """All that was made of the tables of one document."""

    records: list[Record] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)
    remarks: list[tuple[Cell | None, Remark]] = field(default_factory=list)
    """Remarks that belong to no record: a row too damaged to read, a page printed twice."""
    observations: list[Observation] = field(default_factory=list)
