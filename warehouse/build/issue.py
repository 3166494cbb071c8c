"""One document, checked and ready to load; and which of several is the current issue."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.identity.facts import Fact
from hangerdb.pipeline.model import Identity, Origin
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.sources import Source

PRECEDENCE: tuple[Origin, ...] = ("pdf", "scan", "transcript", "extract")
"""Of two documents of one issue, the one nearer to the official text is loaded."""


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
    def doc_id(self) -> str:
        """`ETA-23/0235@2023-04-24`."""
        return f"{self.eta}@{self.identity.issued or self.identity.issue or 'undated'}"

    @property
    def manufacturer(self) -> str:
        """The profile's short name, else the holder's."""
        return self.profile.manufacturer if self.profile else self.identity.holder or self.eta

    @property
    def profile_state(self) -> str:
        """How far the profile vouches for this issue."""
        if self.profile is None:
            return "none"
        if not self.profile.confirmed:
            return "unconfirmed"
        checked = {str(issue) for issue in self.profile.checked_issues}
        return "checked" if str(self.identity.issued or self.identity.issue) in checked else "carried_over"

    @property
    def order(self) -> tuple[str, date, str]:
        """Sorts the issues of an ETA from old to new. One without a date is taken as the oldest."""
        return self.eta, self.identity.issued or date.min, self.identity.issue or ""


def one_per_issue(read: Sequence[tuple[Source, Issue]]) -> tuple[list[tuple[Source, Issue]], list[str]]:
    """The document to load for each issue, in order, and a word on each one passed over."""

    def rank(pair: tuple[Source, Issue]) -> tuple[object, ...]:
        source, issue = pair
        loaded = issue.outcomes.get("loaded", 0)
        return issue.order, not issue.has_hanger_data, PRECEDENCE.index(issue.origin), -loaded, source.sha256

    kept: dict[str, tuple[Source, Issue]] = {}
    messages = []
    for source, issue in sorted(read, key=rank):
        first, first_issue = kept.setdefault(issue.doc_id, (source, issue))
        if first is source:
            continue
        message = f"{source.path}: not loaded: {first.path} ({first_issue.origin}) is the same issue, {issue.doc_id}"
        if first_issue.origin == issue.origin:
            message += ". The files differ: remove the one you do not want"
        elif first_issue.outcomes.get("loaded", 0) < issue.outcomes.get("loaded", 0):
            message += ", though fewer of its tables were recognised"
        messages.append(message)
    return list(kept.values()), messages


def successors(issues: Sequence[Issue], profiles: Mapping[str, Profile]) -> dict[str, str]:
    """What replaced each issue that is no longer current: the next one, or the ETA that absorbed it."""
    ordered = sorted(issues, key=lambda issue: issue.order)
    latest = {issue.eta: issue.doc_id for issue in ordered}
    absorbed = {old: latest.get(eta, eta) for eta, profile in profiles.items() for old in profile.supersedes}
    result = {}
    for issue, following in zip(ordered, [*ordered[1:], None], strict=False):
        if following and following.eta == issue.eta:
            result[issue.doc_id] = following.doc_id
        elif issue.eta in absorbed:
            result[issue.doc_id] = absorbed[issue.eta]
    return result
