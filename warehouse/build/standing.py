"""Which document is loaded for each issue, which issue of an ETA answers, and which is held back."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby

from hangerdb.pipeline.model import Origin
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.profile.model import Confirmation
from hangerdb.pipeline.sources import Source
from hangerdb.warehouse.build.issue import FEWER_VALUES, Issue
from hangerdb.warehouse.build.losses import Losses

PRECEDENCE: tuple[Origin, ...] = ("pdf", "scan", "transcript", "extract")
"""Of two documents of one issue, the one nearer to the official text is loaded."""
LEAST_SHARE = 0.9
"""A document replaces another of the same issue if it has this share of its values. Their misprints differ."""


@dataclass
class Entry:
    """An issue as the warehouse will have it."""

    source: Source
    issue: Issue
    passed_over: list[tuple[Source, Issue]] = field(default_factory=list)
    """The other documents of this issue."""
    earlier: "Entry | None" = None
    """The last issue before it that is not held back."""
    held_back: str | None = None
    waiting: "Entry | None" = None
    """A later issue that is held back, so that this one goes on answering."""
    superseded_by: str | None = None
    later_issue: date | None = None

    @property
    def confirmation(self) -> Confirmation | None:
        """The last record that someone compared the profile with this document."""
        found = self.issue.profile.confirmations if self.issue.profile else []
        own = [one for one in found if str(one.issue) == self.issue.label and one.sha256 in (None, self.source.sha256)]
        return own[-1] if own else None

    @property
    def profile_state(self) -> str:
        """How far the profile vouches for this issue."""
        profile = self.issue.profile
        if profile is None:
            return "none"
        if not profile.confirmed:
            return "unconfirmed"
        return (
            "checked" if self.confirmation or self.issue.label in map(str, profile.checked_issues) else "carried_over"
        )

    @property
    def doubt(self) -> str | None:
        """Why all results from this issue are flagged."""
        reasons = []
        if self.held_back:
            reasons.append(f"this issue is held back: {self.held_back}")
        elif self.profile_state == "carried_over":
            name = self.issue.doc_id if self.superseded_by or self.waiting else self.issue.eta
            reasons.append(
                "the equations and conditions are carried over from another issue, and nobody has confirmed them for"
                f" this one: see `hangerdb diff {name}`, then `hangerdb confirm {name} --by NAME`"
            )
        if self.waiting:
            reasons.append(f"the later issue of {self.waiting.issue.label} is held back, and may give other values")
        return "; ".join(reasons) or None


def arrange(read: Sequence[tuple[Source, Issue]], profiles: Mapping[str, Profile]) -> tuple[list[Entry], list[str]]:
    """One entry for each issue, from old to new; and a message on each document that is passed over."""
    entries, messages = [], []
    for _, same_issue in groupby(sorted(read, key=_rank), lambda pair: pair[1].doc_id):
        entry, words = _choose(list(same_issue))
        entries.append(entry)
        messages += words
    answering = {eta: _line_up(list(issues)) for eta, issues in groupby(entries, lambda entry: entry.issue.eta)}
    for eta, profile in profiles.items():
        for absorbed in filter(None, map(answering.get, profile.supersedes)):
            absorbed.superseded_by = answering[eta].issue.doc_id if eta in answering else eta
    for entry in entries:
        entry.later_issue = max(_later_dates(entry.issue, entries), default=None)
    return entries, messages


def _rank(pair: tuple[Source, Issue]) -> tuple[object, ...]:
    source, issue = pair
    loaded = issue.outcomes.get("loaded", 0)
    return issue.order, not issue.has_hanger_data, PRECEDENCE.index(issue.origin), -loaded, source.sha256


def _choose(documents: list[tuple[Source, Issue]]) -> tuple[Entry, list[str]]:
    """The best document of one issue. A better source does not displace one of which much more was understood."""
    chosen, causes = documents[0], {}
    for other in documents[1:]:
        losses = Losses(chosen[1], other[1])
        if not _accepts_losses(Entry(*chosen)) and losses.share_left < LEAST_SHARE and (cause := losses.cause):
            causes[chosen[0]], chosen = cause, other
    entry = Entry(*chosen, passed_over=[other for other in documents if other is not chosen])
    messages = []
    for source, issue in entry.passed_over:
        message = f"{source.path}: not loaded: {entry.source.path} ({entry.issue.origin}) is the same issue"
        message += f", {issue.doc_id}"
        if source in causes:
            message += f". {FEWER_VALUES}{causes[source]}"
        elif entry.issue.origin == issue.origin:
            message += ". The files differ: remove the one you do not want"
        elif entry.issue.outcomes.get("loaded", 0) < issue.outcomes.get("loaded", 0):
            message += ", though fewer of its tables were recognised"
        messages.append(message)
    return entry, messages


def _line_up(issues: list[Entry]) -> Entry:
    """Let each issue of one ETA replace the one before, unless it is held back. Returns the one that answers."""
    answering = issues[0]
    for entry in issues[1:]:
        entry.earlier = answering
        # An old issue that is added for the record must not displace the one that people already work with.
        if not (_accepts_losses(entry) or _turn(entry) < _turn(answering)):
            entry.held_back = _why_held_back(entry.issue, answering.issue)
        if entry.held_back:
            answering.waiting = entry
        else:
            answering.superseded_by = entry.issue.doc_id
            answering = entry
    for entry in issues:
        if entry.held_back and entry.issue.order < answering.issue.order:
            entry.superseded_by = answering.issue.doc_id
    return answering


def _turn(entry: Entry) -> float:
    """Orders the issues of an ETA as they were confirmed. Those in `checked_issues` come first."""
    profile = entry.issue.profile
    if profile is None or entry.profile_state != "checked":
        return math.inf
    if entry.issue.label in map(str, profile.checked_issues):
        return -1
    return [str(record.issue) for record in profile.confirmations].index(entry.issue.label)


def _accepts_losses(entry: Entry) -> bool:
    return bool(entry.confirmation and entry.confirmation.accept_losses)


def _why_held_back(new: Issue, old: Issue) -> str | None:
    losses = Losses(new, old)
    cause = losses.count and losses.cause
    return f"{cause}, and it lacks {losses.count:,} values that the issue of {old.label} has" if cause else None


def _later_dates(issue: Issue, entries: Sequence[Entry]) -> Iterator[date]:
    """Of the issues that the profile lists, that are held back, or whose cover says that they replace this ETA."""
    known = list(issue.profile.later_issues) if issue.profile else []
    for other in entries:
        replaces = other.issue.eta != issue.eta and issue.eta in (old.eta for old in other.issue.identity.replaces)
        if other.issue.identity.issued and (replaces or (other.held_back and other.issue.eta == issue.eta)):
            known.append(other.issue.identity.issued)
    return (day for day in known if day > (issue.identity.issued or date.min))
