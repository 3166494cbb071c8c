"""The whole of one profile."""

from datetime import date

from pydantic import Field

from hangerdb.pipeline.profile.amendments import Correction, Note
from hangerdb.pipeline.profile.base import Part
from hangerdb.pipeline.profile.design import Design
from hangerdb.pipeline.profile.families import Family

FORMAT_VERSION = 1


class Match(Part):
    """How to know a document that has lost its cover."""

    issue: str
    holder: str
    phrases: list[str] = Field(min_length=1)
    """All of these stand in its text or tables."""


class Profile(Part):
    """What one ETA says in prose."""

    format: int
    eta: str = Field(pattern=r"^ETA-\d\d/\d{4}$")
    manufacturer: str
    confirmed: bool = False
    """Set by whoever has compared the profile with the ETA. Capacities wait for it."""
    checked_issues: list[date | str] = []
    """The dates (or labels) of the issues that the profile was compared with."""
    supersedes: list[str] = []
    """Other ETAs that this one has absorbed."""
    match: Match | None = None
    families: dict[str, Family] = {}
    design: Design = Design()
    corrections: list[Correction] = []
    notes: list[Note] = []
