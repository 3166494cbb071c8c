"""A profile's `[[corrections]]` and `[[notes]]`: what a reader knows about single values."""

from datetime import date
from typing import Annotated, Self

from pydantic import StrictFloat, StringConstraints, field_validator, model_validator

from hangerdb.pipeline.numbers import show
from hangerdb.pipeline.profile.base import Part

Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Plain = StrictFloat | str
Issue = date | str
"""The date of an issue, the label of one that has no date, or `undated`."""


def _issue(issue: object) -> object:
    try:
        return date.fromisoformat(issue) if isinstance(issue, str) else issue
    except ValueError:
        return issue


class Correction(Part):
    """Replaces one printed value, wherever it is used."""

    issue: Issue
    view: Words
    family: str | None = None
    size: dict[str, Plain] = {}
    """Columns of the view that pick the row: `{ blank_mm = 540, width_mm = 32, nailing = "partial" }`."""
    field: Words
    printed: Plain
    """What the cell says; `""` for an empty one."""
    value: Plain
    """What is right. The printed value again confirms it against the rules' doubts."""
    reason: Words

    _read_issue = field_validator("issue", mode="before")(_issue)

    def not_applied(self, cause: str) -> str:
        """The evidence of its `stale_correction` finding."""
        size = [f"{name} {show(value)}" for name, value in self.size.items()]
        what = ", ".join(filter(None, [self.view, self.family, *size]))
        return f"The correction of {self.field} ({what}) was not applied: {cause}."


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

    _read_issue = field_validator("issue", mode="before")(_issue)

    @model_validator(mode="after")
    def _names_its_values(self) -> Self:
        if (self.flag or self.size or self.fields) and not (self.view and self.fields):
            raise ValueError("a note about values must name their view and fields")
        return self
