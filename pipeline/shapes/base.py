"""What a shape is, and what it is told about the table it reads."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from hangerdb.pipeline.model import Cell, RawDocument, RawTable
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.records import Record, Remark


@dataclass
class Reading:
    """A shape's result for one table: its records, or the reason to ignore or to refuse it."""

    records: list[Record] = field(default_factory=list)
    remarks: list[tuple[Cell, Remark]] = field(default_factory=list)
    ignored: str | None = None
    refused: str | None = None
    """Why a table of this layout cannot be read with certainty. It is unrecognised, and no other shape is tried."""


@dataclass
class Context:
    """The document around a table."""

    document: RawDocument
    profile: Profile | None
    previous_shape: str | None = None
    """The shape that loaded the table before, which a table without a header may continue."""
    memory: dict[str, Any] = field(default_factory=dict)
    """What shapes carry from table to table, each under its own name."""


@dataclass(frozen=True)
class Shape:
    """One table layout. `read` returns None for a table that is not of this layout."""

    name: str
    read: Callable[[RawTable, Context], Reading | None]
    order: int = 50
    """Lower is tried first. Shapes that only ignore tables come last."""
