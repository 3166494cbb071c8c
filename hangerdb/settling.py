"""Take answers to findings, write them into the project's profiles, and report what became of each."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.pipeline.numbers import show
from hangerdb.pipeline.profile import load_profiles
from hangerdb.pipeline.profile.amendments import AS_PRINTED
from hangerdb.pipeline.profile.editing import ProfileFile
from hangerdb.pipeline.reading import Progress
from hangerdb.project import Project
from hangerdb.redrafting import drafted_again
from hangerdb.validation.picking import same
from hangerdb.warehouse.build.run import BuildResult
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.review.answers import Answer, why_unlikely
from hangerdb.warehouse.review.decisions import SIGNATURE, NoLongerMatches, PendingDecision, Review, remove_records
from hangerdb.warehouse.review.effect import open_doubts, without_effect
from hangerdb.warehouse.review.findings import Stored, entry_of, listed
from hangerdb.warehouse.review.returned import Reply

Outcome = Literal["applied", "undone", "already settled", "no longer matches", "not applied"]
Id = int | str


@dataclass(frozen=True)
class Settled:
    """What became of one answer."""

    key: str
    outcome: Outcome
    eta: str | None = None
    concerns: str | None = None
    printed: str | None = None
    answer: str | None = None
    cells: int = 0
    detail: str | None = None
    """Why it was not applied, or what is still in doubt."""
    place: str | None = None
    """Where it stands in the returned file."""

    @property
    def words(self) -> str:
        """`ETA-08/0184, BB08, blank 170, width 45: k_h1. Printed: 4,40. Answer: 4.04.`"""
        cells = f" ({self.cells} cells)" if self.cells > 1 else ""
        parts = (
            ", ".join(filter(None, (self.eta, self.concerns))) + cells,
            self.printed and f"Printed: {self.printed}",
            self.answer and f"Answer: {self.answer}",
        )
        return " ".join(f"{part}." for part in parts if part)


@dataclass(frozen=True)
class Settlement:
    """What `settle` did."""

    answers: list[Settled]
    profiles: list[Path]
    """The files that it changed."""
    build: BuildResult | None
    """None if there was nothing to change."""

    @property
    def left_over(self) -> list[Settled]:
        """The answers of a returned file that could not be used."""
        return [each for each in self.answers if each.outcome in ("no longer matches", "not applied")]


class _NoEffect(HangerdbError):
    """A record was written, and the build did not apply it."""


class Settling:
    """One run of `settle`. It collects the answers first, so that all of them take one build."""

    def __init__(self, project: Project, warehouse: Warehouse, signature: Mapping[str, Any], eta: str | None) -> None:
        self._project, self._signature = project, signature
        etas = sorted(row["eta"] for row in warehouse.rows("SELECT DISTINCT eta FROM history.documents"))
        self._review = Review(
            warehouse, load_profiles(path for each in etas for path in project.profile_files(each)), eta
        )
        self._report: list[Settled] = []
        self._pending: dict[int, tuple[PendingDecision, Mapping[str, Any]]] = {}
        """By place in the report."""
        self._undone: dict[str, set[str]] = defaultdict(set)
        self._undone_labels: list[tuple[str, str]] = []

    def answer(self, name: Id, answer: Answer, *, cell: bool, column: str | None) -> None:
        """Decide a finding. Raises UsageError if the answer does not fit it."""
        self._add(self._review.decide(*self._review.find(name, cell=cell), answer, column), self._signature)

    def take(self, replies: Sequence[Reply]) -> None:
        """Decide by a maker's answers. One that does not fit is reported."""
        for reply in replies:
            findings: list[Stored] = []
            try:
                if reply.key:
                    findings = self._review.find(reply.key)[1]
                decision = self._checked(reply, findings)
            except UsageError as error:
                outcome: Outcome = "no longer matches" if isinstance(error, NoLongerMatches) else "not applied"
                settled = _settled(reply.key, outcome, findings)
                self._report.append(replace(settled, answer=show(reply.answer), detail=str(error), place=reply.place))
            else:
                self._add(
                    decision, {**self._signature, "reason": reply.reason or self._signature["reason"]}, reply.place
                )

    def undo(self, name: Id, *, cell: bool) -> None:
        """Take a decision back."""
        key, findings, records = self._review.decided(name, cell=cell)
        if not records and (label := self._review.label_of(key)):
            self._undone_labels.append(label)
            meaning = self._review.profiles[label[0]].labels[label[1]]
            self._report.append(Settled(key, "undone", label[0], "label", label[1], meaning))
            return
        if not records:
            raise UsageError("No decision on it was found. If a profile has one, run `hangerdb build` and try again.")
        eta = next(eta for eta, profile in self._review.profiles.items() if records[0] in profile.corrections)
        self._undone[eta] |= {record.key for record in records}
        earlier = {f"{eta}@{record.issue}" for record in records} - {finding["doc_id"] for finding in findings}
        detail = f"It was made for {min(earlier)}, and is undone there too." if earlier and findings else None
        answer = listed(show(record.value) for record in records)
        self._report.append(
            replace(_settled(key, "undone", findings), eta=eta, answer=answer, cells=len(records), detail=detail)
        )

    def finish(self, progress: Progress | None) -> Settlement:
        """Write and build. A returned answer that has no effect is left out, and the others are tried again."""
        self._drop_contradictions()
        while self._pending or self._undone or self._undone_labels:
            labelled = {each.eta for each, _ in self._pending.values() if each.meaning}
            with drafted_again(self._project, labelled | {eta for eta, _ in self._undone_labels}):
                written = self._write()
            try:
                return Settlement(self._report, written, self._project.rebuild(check=self._check, progress=progress))
            except _NoEffect:
                self._project.undo()
        return Settlement(self._report, [], None)

    def _checked(self, reply: Reply, findings: list[Stored]) -> PendingDecision:
        """Nobody has looked at a returned answer yet, so it must be plausible, and it overrules no one."""
        if reply.trouble:
            raise UsageError(reply.trouble)
        decision = self._review.decide(reply.key, findings, reply.answer)
        by_hand = f"If it is right, give it by hand: `hangerdb settle {reply.key} --value X`, or `--as-printed`."
        if decision.overrules:
            earlier = decision.overrules[0]
            who = f" ({earlier.signature})" if earlier.signature else ""
            raise UsageError(f"It was already settled otherwise: {show(earlier.value)}{who}. {by_hand}")
        if decision.cells and not reply.describes(entry_of(findings)):
            raise UsageError(
                "Its size or field is not that of its key. Was it edited, or were only some columns sorted?"
            )
        if why := next(filter(None, (why_unlikely(*each) for each in decision.cells)), None):
            raise UsageError(f"{why} {by_hand}")
        return decision

    def _add(self, decision: PendingDecision, signature: Mapping[str, Any], place: str | None = None) -> None:
        is_new = bool(decision.cells or decision.meaning)
        settled = _settled(decision.key, "applied" if is_new else "already settled", decision.findings)
        answer = decision.meaning or listed(show(value) for _, value in decision.cells)
        if is_new:
            self._pending[len(self._report)] = decision, signature
        self._report.append(replace(settled, answer=answer, cells=len(decision.cells), place=place))

    def _drop_contradictions(self) -> None:
        """Two findings may concern one cell. Their answers must agree, and a value is written once."""
        answers: dict[object, list[tuple[int, Any]]] = defaultdict(list)
        for index, (decision, _) in self._pending.items():
            if decision.meaning:
                answers[decision.key].append((index, decision.meaning))
            for cell, value in decision.cells:
                answers[cell.spot].append((index, value))
        for of_cell in answers.values():
            if not all(same(value, of_cell[0][1]) for _, value in of_cell):
                values = " and ".join(dict.fromkeys(show(value) for _, value in of_cell))
                for index, _ in of_cell:
                    self._refuse(index, f"One cell has two answers: {values}.")
        seen: set[object] = set()
        for index, (decision, _) in list(self._pending.items()):
            marks = [(cell.spot, *sorted(cell.doubts if value == AS_PRINTED else ())) for cell, value in decision.cells]
            decision.cells = [each for each, mark in zip(decision.cells, marks, strict=True) if mark not in seen]
            seen.update(marks)
            if marks and not decision.cells:
                del self._pending[index]
                self._report[index] = replace(self._report[index], outcome="already settled", cells=0)

    def _refuse(self, index: int, why: str) -> None:
        settled = self._report[index]
        if settled.place is None:
            raise UsageError(f"finding {settled.key}: {why} Nothing was changed.")
        self._pending.pop(index, None)
        self._report[index] = replace(settled, outcome="not applied", cells=0, detail=why)

    def _write(self) -> list[Path]:
        project = self._project
        files: dict[Path, ProfileFile] = {}

        def opened(path: Path, eta: str) -> ProfileFile:
            return files[path] if path in files else files.setdefault(path, ProfileFile(path, eta))

        etas = {decision.eta for decision, _ in self._pending.values()}
        last = {eta: opened(project.profile_file(eta), eta) for eta in sorted(etas)}
        etas |= {*self._undone, *(eta for eta, _ in self._undone_labels)}
        own = {eta: [opened(path, eta) for path in project.profile_files(eta) if project.holds(path)] for eta in etas}
        elsewhere = (
            f"The decision stands in a profile outside {project.folder}. Take it out there. Nothing was changed."
        )
        for eta, keys in self._undone.items():
            if remove_records(own[eta], keys) < len(keys):
                raise HangerdbError(elsewhere)
        for eta, label in self._undone_labels:
            if not sum(file.unset(["labels", label], own_comment=SIGNATURE) for file in own[eta]):
                raise HangerdbError(elsewhere)
        for decision, signature in self._pending.values():
            self._review.write(decision, signature, last[decision.eta], own[decision.eta])
        return [project.write(path, file.content()) for path, file in files.items() if file.is_changed]

    def _check(self, new: Warehouse) -> None:
        failed = {index: why for index, (each, _) in self._pending.items() if (why := without_effect(new, each))}
        for index, why in failed.items():
            self._refuse(index, why)
        if failed:
            raise _NoEffect
        for index, (decision, _) in self._pending.items():
            self._report[index] = replace(self._report[index], detail=open_doubts(new, decision))


def _settled(key: str, outcome: Outcome, findings: list[Stored]) -> Settled:
    if not findings:
        return Settled(key, outcome)
    entry = entry_of(findings)
    return Settled(key, outcome, entry.eta, entry.concerns or entry.source, entry.printed)
