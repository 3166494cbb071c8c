"""The whole of one profile."""

from datetime import date
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field

from hangerdb.pipeline.profile.amendments import Corrections, Note
from hangerdb.pipeline.profile.base import Decision, Part
from hangerdb.pipeline.profile.design import Design
from hangerdb.pipeline.profile.families import Family
from hangerdb.pipeline.profile.labels import check_meaning

FORMAT_VERSION = 1
_LIMITS = ("density_below_kg_m3", "width_below_mm", "height_max_mm")


class Match(Part):
    """How to know a document that has lost its cover."""

    issue: str
    holder: str
    phrases: list[str] = Field(min_length=1)
    """All of these stand in its text or tables."""


class Confirmation(Decision):
    """Someone has compared the profile with one issue."""

    issue: date | str
    sha256: str | None = None
    """Of the document that was compared. Another file of the same date is not confirmed by this record."""
    accept_losses: bool = False
    """The issue is to answer, though it lacks values of the one before and has tables that were not understood."""


class IssueChanges(Part):
    """What an issue states otherwise than the one before it."""

    design: dict[str, Any] = {}
    families: dict[str, Any] = {}
    labels: dict[str, Any] = {}
    coefficients: dict[str, dict[float, float]] = {}
    """By clause of the design rules: each factor, value or limit as it was, with what it is now."""

    def applied_to(self, profile: dict[str, Any]) -> dict[str, Any]:
        """The content of a profile with these changes."""
        changed = overlay(profile, self.model_dump(exclude={"coefficients"}, exclude_unset=True))
        for clause, numbers in self.coefficients.items():
            rules = [rule for rule in changed.get("design", {}).get("rules", ()) if rule.get("clause") == clause]
            known = {
                number for rule in rules for number in (*rule.get("factors", ()), *rule.get("values", {}).values())
            }
            known |= {rule[name] for rule in rules for name in _LIMITS if rule.get(name)}
            if unmatched := numbers.keys() - known:
                has = ", ".join(f"{number:g}" for number in sorted(known)) or "none"
                raise ValueError(
                    f"{clause} has no factor or value {min(unmatched):g}. In the design rules it has {has}"
                )
            for rule in rules:
                rule["factors"] = [numbers.get(factor, factor) for factor in rule.get("factors", ())]
                rule["values"] = {name: numbers.get(value, value) for name, value in rule.get("values", {}).items()}
                rule |= {name: numbers[rule[name]] for name in _LIMITS if rule.get(name) in numbers}
        return changed


class Profile(Part):
    """What one ETA says in prose."""

    format: int
    eta: str = Field(pattern=r"^ETA-\d\d/\d{4}$")
    manufacturer: str
    confirmed: bool = False
    """Set by whoever has compared the profile with the ETA. Capacities wait for it."""
    checked_issues: list[date | str] = []
    """The dates (or labels) of the issues that the profile was compared with."""
    confirmations: list[Confirmation] = []
    """As `checked_issues`, with who and when."""
    later_issues: list[date] = []
    """Issues that are known to exist. An earlier one is marked as outdated."""
    supersedes: list[str] = []
    """Other ETAs that this one has absorbed."""
    match: Match | None = None
    families: dict[str, Family] = {}
    labels: dict[str, Annotated[str, AfterValidator(check_meaning)]] = {}
    """What a label in the ETA's tables means, or `ignore`."""
    design: Design = Design()
    from_issue: dict[date, IssueChanges] = {}
    """What holds otherwise from the issue of this date on."""
    corrections: Corrections = []
    notes: list[Note] = []

    def for_issue(self, issued: date | None) -> Self:
        """The profile as it holds for the issue of that date."""
        days = [day for day in sorted(self.from_issue) if issued and day <= issued]
        if not days:
            return self
        content = self.model_dump(exclude_unset=True)
        for day in days:
            content = self.from_issue[day].applied_to(content)
        return self.model_validate(content)


def overlay(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """Tables merge key by key; any other value is replaced."""
    result = dict(under)
    for key, value in over.items():
        both_tables = isinstance(value, dict) and isinstance(under.get(key), dict)
        result[key] = overlay(under[key], value) if both_tables else value
    return result
