"""From answers to the records in a user's profiles. The command, the page and a returned file all come here."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.profile.amendments import AS_PRINTED, Correction, age_of, spread
from hangerdb.pipeline.profile.editing import ProfileFile
from hangerdb.pipeline.profile.labels import check_meaning
from hangerdb.validation.picking import same
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.review.answers import Answer, values_for
from hangerdb.warehouse.review.findings import UNKNOWN_LABEL, Stored, label_key, stored_findings, under_review
from hangerdb.warehouse.review.values import Doubted, Values

SIGNATURE = r"# (.*, )?\d{4}-\d\d-\d\d: .*"
"""The comment that says who gave a label its meaning."""
NO_VALUE = {
    "unrecognised_table": "The table gave no values to decide. `hangerdb tables` shows how it was read.",
    "stale_correction": "It reports a record that no longer fits the ETA. Undo it, or mend it in the profile.",
    "text_against_profile": "It is about the profile, not about a value. Compare the profile with the ETA.",
}


class NoLongerMatches(UsageError):
    """The warehouse has no finding with that key."""


@dataclass
class PendingDecision:
    """One answer to one entry of the findings, not yet written."""

    key: str
    findings: list[Stored]
    cells: list[tuple[Doubted, Any]] = field(default_factory=list)
    """The cells that it changes, each with its value."""
    entries: dict[object, dict[str, Any]] = field(default_factory=dict)
    """The correction of each cell."""
    meaning: str | None = None
    """For a label."""
    overrules: list[Correction] = field(default_factory=list)
    """Earlier decisions on the same cells that say otherwise."""
    written: set[str] = field(default_factory=set)
    """The keys of its records."""

    @property
    def eta(self) -> str:
        """The ETA whose profile takes it."""
        eta: str = self.findings[0]["eta"]
        return eta


class Review:
    """The findings of a warehouse beside the profiles that answer them."""

    def __init__(self, warehouse: Warehouse, profiles: Mapping[str, Profile], eta: str | None = None) -> None:
        self.profiles = profiles
        self.records = {record.key: record for profile in profiles.values() for record in profile.corrections}
        self._warehouse = warehouse
        self._values = Values(warehouse)
        self._issues = sorted(catalogue_of(warehouse).in_force(eta)) if eta else under_review(warehouse)
        self._by_key: dict[str, list[Stored]] = defaultdict(list)
        self._stored = stored_findings(warehouse, self._issues)
        for finding in self._stored:
            for key in {finding["key"], finding["block_key"]}:
                self._by_key[key].append(finding)

    def find(self, name: int | str, *, cell: bool = False) -> tuple[str, list[Stored]]:
        """The key and the findings that a number or a key names. A block's number is that of its first cell."""
        text = str(name).strip().lower()
        if text.isdecimal():
            return self._numbered(int(text), cell)
        answered = {key for key, record in self.records.items() if record.finding == text}
        found = self._by_key.get(text) or [
            each for each in self._stored if each["decision"] in answered and each["status"] == "corrected"
        ]
        if not found and (label := self.label_of(text)):
            raise NoLongerMatches(f'The label "{label[1]}" has a meaning already. Take that back first, with --undo.')
        if not found:
            raise NoLongerMatches(
                "No finding has this key now. Its cell has changed or is no longer in doubt, or part of its block was"
                " settled. `hangerdb findings` lists what is open."
            )
        issue = min((each["doc_id"] for each in found), key=self._issues.index)
        return text, [each for each in found if each["doc_id"] == issue]

    def decide(self, key: str, findings: list[Stored], answer: Answer, column: str | None = None) -> PendingDecision:
        """What the answer comes to. Cells that already have that decision are left out."""
        if findings[0]["rule"] == UNKNOWN_LABEL:
            return PendingDecision(key, findings, meaning=_meaning(findings, answer))
        cells = self._values.touched_by(findings)
        if not cells:
            raise UsageError(NO_VALUE.get(findings[0]["rule"], "It touches no value, so there is nothing to decide."))
        chosen = [cell for cell in cells if column in (None, cell.column.name)]
        if not chosen:
            raise UsageError(f"It concerns {', '.join(sorted({cell.column.name for cell in cells}))}, not {column}.")
        decision = PendingDecision(key, findings)
        for cell, value in values_for(answer, chosen):
            earlier = self._deciding(cell)
            differing = [record for record in earlier if not same(record.value, value)]
            decision.overrules += differing
            if differing or not earlier or (value == AS_PRINTED and cell.doubts):
                decision.cells.append((cell, value))
                decision.entries[cell.spot] = {"issue": cell.issue} | self._entry(cell, value)
        return decision

    def write(
        self, decision: PendingDecision, signed: Mapping[str, Any], file: ProfileFile, others: Iterable[ProfileFile]
    ) -> None:
        """Put the decision into `file`. What it overrules in the same issue is taken out, also of the `others`."""
        if decision.meaning:
            signature = ", ".join(str(signed[name]) for name in ("by", "on") if signed[name])
            file.set(["labels", decision.findings[0]["printed"]], decision.meaning, f"{signature}: {signed['reason']}")
            return
        issue = decision.cells[0][0].issue
        if replaced := {record.key for record in decision.overrules if record.issue == issue}:
            remove_records(others, replaced)
        shared, own = _split([decision.entries[cell.spot] for cell, _ in decision.cells])
        record = {**shared, "finding": decision.key, **signed, "cells": own if any(own) else None}
        record = {name: value for name, value in record.items() if value is not None}
        file.append("corrections", record)
        decision.written = {Correction.model_validate(one).key for one in spread(record)}

    def decided(self, name: int | str, *, cell: bool = False) -> tuple[str, list[Stored], list[Correction]]:
        """As `find`, with the records that decide those findings."""
        try:
            key, findings = self.find(name, cell=cell)
        except NoLongerMatches:
            key, findings = str(name).strip().lower(), []
        keys = {finding["decision"] for finding in findings}.union(
            *(value.decisions for value in self._values.touched_by(findings))
        )
        records = [record for own, record in self.records.items() if own in keys]
        if not findings:
            records = [record for record in self.records.values() if record.finding == key]
            latest = max((age_of(record.issue) for record in records), default=None)
            records = [record for record in records if age_of(record.issue) == latest]
        return key, findings, records

    def label_of(self, key: str) -> tuple[str, str] | None:
        """The ETA and the label, if the key is that of a label that has been given a meaning."""
        labels = ((eta, label) for eta, profile in self.profiles.items() for label in profile.labels)
        return next((each for each in labels if label_key(*each) == key), None)

    def _numbered(self, number: int, cell: bool) -> tuple[str, list[Stored]]:
        issues = self._warehouse.rows(f"SELECT doc_id FROM history.findings WHERE finding_id = {min(number, 2**31)}")
        if not issues:
            raise UsageError("There is no finding with this number. `hangerdb findings` lists them.")
        issue = issues[0]["doc_id"]
        stored = self._stored if issue in self._issues else stored_findings(self._warehouse, [issue])
        if block := [] if cell else [each for each in stored if each["block_id"] == number]:
            return block[0]["block_key"], block
        own = next(each for each in stored if each["finding_id"] == number)
        return own["key"], [own]

    def _deciding(self, cell: Doubted) -> list[Correction]:
        return [self.records[key] for key in sorted(cell.decisions) if key in self.records]

    def _entry(self, cell: Doubted, value: Any) -> dict[str, Any]:
        """A cell that was corrected before keeps its address: its row may have another size by now."""
        address = self._values.address(cell)
        if earlier := [record for record in self._deciding(cell) if record.value != AS_PRINTED]:
            address = earlier[0].model_dump(include=set(address))
        doubts = sorted(cell.doubts) if value == AS_PRINTED and not earlier else None
        return address | {"value": value, "doubts": doubts}


def remove_records(files: Iterable[ProfileFile], keys: set[str]) -> int:
    """Take the corrections with these keys out of the files, and count them."""
    return sum(
        len(file.remove("corrections", lambda one: Correction.model_validate(one).key in keys)) for file in files
    )


def _meaning(findings: Sequence[Stored], answer: Answer) -> str:
    labels = {finding["printed"] for finding in findings}
    if len(labels) > 1:
        raise UsageError(f"It stands for {len(labels)} labels. `hangerdb findings --each` gives the key of each.")
    try:
        return check_meaning(", ".join(part.strip() for part in str(answer).split(",")))
    except ValueError as error:
        raise UsageError(f'It asks what the label "{labels.pop()}" means. {error}.') from error


def _split(entries: list[dict[str, Any]]) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """What all cells share, and what is each one's own."""
    shared = {name: value for name, value in entries[0].items() if all(each[name] == value for each in entries)}
    own = [{name: each[name] for name in each if name not in shared and each[name] is not None} for each in entries]
    return shared, own
