"""One document, checked and ready to load."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.identity.facts import Fact
from hangerdb.pipeline.model import Identity, Origin
from hangerdb.pipeline.profile import Profile

FEWER_VALUES = "This file gives fewer values, because "
"""Begins the reason why a better source of an issue does not displace the one that is loaded."""


class NoEtaError(SourceError):
    """The document can be read, but does not say which ETA it is."""


@dataclass(frozen=True)
class Issue:
    """All that follows from one file and its profile."""

    eta: str
    identity: Identity
    origin: Origin
    pages: int | None
    profile: Profile | None
    facts: tuple[Fact, ...]
    conflicts: tuple[str, ...]
    families: tuple[str, ...]
    has_hanger_data: bool
    outcomes: Mapping[str, int]
    """How many tables ended in each state."""
    warnings: tuple[str, ...]
    verification: Mapping[str, int] | None
    """Counts of cells, where it was read again with the other engines."""
    packed_frames: bytes
    """Its tables, pickled and compressed, so that memory holds one document's at a time."""

    @property
    def label(self) -> str:
        """What tells it from the ETA's other issues: `2023-04-24`."""
        return str(self.identity.issued or self.identity.issue or "undated")

    @property
    def doc_id(self) -> str:
        """`ETA-23/0235@2023-04-24`."""
        return f"{self.eta}@{self.label}"

    @property
    def manufacturer(self) -> str:
        """The profile's short name, else the holder's."""
        return self.profile.manufacturer if self.profile else self.identity.holder or self.eta

    @property
    def order(self) -> tuple[str, date, str]:
        """Sorts the issues of an ETA from old to new. One without a date is taken as the oldest."""
        return self.eta, self.identity.issued or date.min, self.identity.issue or ""
