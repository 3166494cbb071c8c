"""`hangerdb.findings`."""

from collections.abc import Iterable

from hangerdb.pipeline.errors import UsageError
from hangerdb.validation.schemas.evidence import SEVERITIES
from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.review.findings import Finding, entries, stored_findings

Names = str | Iterable[str] | None


def findings(
    eta: str | None = None,
    *,
    severity: Names = None,
    rule: Names = None,
    family: Names = None,
    each: bool = False,
    db: Database = None,
) -> list[Finding]:
    """What was repaired, corrected, doubted or found missing in the current issues, the gravest first.

    `eta` also reaches a superseded ETA, or as `ETA-23/0235@2023-04-24` an earlier issue. `severity` (`error`,
    `warning`, `info`), `rule` and `family` each take one name or several. Findings that say one thing of many
    cells come as one entry, unless `each` is set. `family` is the one whose table prints the value.
    """
    wanted = {"severity": _names(severity), "rule": _names(rule), "family": _names(family)}
    if unknown := wanted["severity"] - set(SEVERITIES):
        raise UsageError(f"unknown severity {min(unknown)!r}: choose from {', '.join(SEVERITIES)}")
    with opened(db) as warehouse:
        stored = stored_findings(warehouse, catalogue_of(warehouse).in_force(eta))
    for column, names in wanted.items():
        stored = [row for row in stored if not names or (row[column] or "").casefold() in names]
    return entries(stored, each=each)


def _names(given: Names) -> set[str]:
    listed = [given] if isinstance(given, str) else given or ()
    return {name.strip().casefold() for text in listed for name in text.split(",")}
