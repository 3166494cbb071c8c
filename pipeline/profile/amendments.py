"""A profile's `[[corrections]]` and `[[notes]]`: what a reader knows about single values."""

import getpass
import hashlib
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, StrictFloat, StringConstraints, model_validator

from hangerdb.pipeline.numbers import show
from hangerdb.pipeline.profile.base import Decision, Part

AS_PRINTED = "as printed"


def issue_from(issue: Any) -> Any:
    """A date that is written as text, as a date. Anything else stays as it is."""
    try:
        return date.fromisoformat(issue) if isinstance(issue, str) else issue
    except ValueError:
        return issue


Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Plain = StrictFloat | str
Issue = Annotated[date | str, BeforeValidator(issue_from)]
"""The date of an issue, the label of one that has no date, or `undated`."""


def age_of(issue: date | str) -> tuple[date, str]:
    """Sorts issues from old to new. One without a date is taken as older than any with one."""
    return (issue, "") if isinstance(issue, date) else (date.min, "" if issue == "undated" else issue)


def signed(by: str | None, reason: str | None) -> dict[str, Any]:
    """The keys of a decision that is made now. Without a name, it is that of the login."""
    name = " ".join((by or "").split())
    with suppress(OSError, KeyError, ImportError):
        name = name or getpass.getuser()
    return {"by": name or None, "on": date.today(), "reason": " ".join((reason or "").split()) or None}


class Correction(Decision):
    """Replaces or confirms one printed value, wherever it is used, until a later issue prints another."""

    issue: Issue
    view: Words
    family: str | None = None
    size: dict[str, Plain] = {}
    """Columns of the view that pick the row: `{ blank_mm = 540, width_mm = 32, nailing = "partial" }`."""
    field: Words
    printed: Plain
    """What the cell says; `""` for an empty one."""
    value: Plain
    """What is right. `"as printed"`, or the printed value again, confirms it against the rules' doubts."""
    doubts: list[str] | None = None
    """The rules whose doubts `"as printed"` answers. None: all."""
    finding: str | None = None
    """The key of the finding that it settled."""
    reason: Words

    @property
    def signature(self) -> str:
        """`AB, 2031-03-04`."""
        return ", ".join(str(part) for part in (self.by, self.on) if part)

    @property
    def key(self) -> str:
        """Tells it from other records, in the column `decision` of its findings."""
        return hashlib.sha256(self.model_dump_json(exclude_defaults=True).encode()).hexdigest()[:16]

    @property
    def subject(self) -> str:
        """`k_h1 (form_factors, BSN, width_mm 60)`."""
        size = [f"{name} {show(value)}" for name, value in self.size.items()]
        return f"{self.field} ({', '.join(filter(None, [self.view, self.family, *size]))})"

    def not_applied(self, cause: str) -> str:
        """The evidence of its `stale_correction` finding."""
        return f"The correction of {self.subject} was not applied: {cause}."


def spread(record: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """A record that lists `cells` stands for one record each. What a cell does not state, it takes from the record."""
    cells = record.get("cells") if isinstance(record, Mapping) else None
    if not (cells and isinstance(cells, list) and all(isinstance(cell, Mapping) for cell in cells)):
        return [record]
    shared = {name: value for name, value in record.items() if name != "cells"}
    return [{**shared, **cell} for cell in cells]


def _spread_all(records: object) -> object:
    return [one for record in records for one in spread(record)] if isinstance(records, list) else records


Corrections = Annotated[list[Correction], BeforeValidator(_spread_all)]


class Note(Part):
    """A doubt that only a reader of the prose can have."""

    text: Words
    clause: Words
    issue: Issue | None = None
    """None: every issue."""
    view: str | None = None
    """None: the note is about the text and touches no row."""
    family: str | list[str] | None = None
    size: dict[str, Plain | list[Plain]] = {}
    fields: list[str] = []
    flag: bool = False
    """Make the named fields suspect, and so flag the capacities that use them."""

    @model_validator(mode="after")
    def _names_its_values(self) -> Self:
        if (self.flag or self.size or self.fields) and not (self.view and self.fields):
            raise ValueError("a note about values must name their view and fields")
        return self
