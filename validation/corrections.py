"""A profile's corrections and notes, applied to rows.

A correction names its value as the warehouse shows it, so it is looked up in the finished rows. It is
then applied to that value's cell, in a new run and before any rule: all that borrows the cell or is
derived from it follows, and the new value is checked like a printed one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hangerdb.pipeline.model import Cell, Identity
from hangerdb.pipeline.numbers import is_dash, is_empty, number, parse_number, show
from hangerdb.pipeline.profile.amendments import AS_PRINTED, Correction, Issue, Note, age_of
from hangerdb.validation.picking import NoMatch, Picker, same
from hangerdb.validation.rows import Finding, Row, Rows, Value
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.typed import column_of, is_count

TYPING_SLIP = 1.5
"""A doubted correction this many times both the printed and the suggested value is likely to be mistyped."""


@dataclass(frozen=True, eq=False)
class Placed:
    """A correction that matches, with its value typed and what each of its cells was read as."""

    correction: Correction
    value: Any
    cells: dict[Cell, Any]
    is_carried: bool
    """It was made for an earlier issue."""

    @property
    def keeps_value(self) -> bool:
        """Whether it only answers doubts."""
        return self.correction.value == AS_PRINTED

    @cached_property
    def finding(self) -> Finding:
        """What the values that it reaches say about it."""
        correction = self.correction
        printed = show(correction.printed)
        value = printed if self.keeps_value else _text(self.value)
        rule = "confirmation" if same(printed, value if self.keeps_value else self.value) else "correction"
        origin = f"carried over from the issue {correction.issue}" if self.is_carried else ""
        credit = "; ".join(filter(None, (correction.signature, origin)))
        evidence = f"{correction.reason} ({credit})" if credit else correction.reason
        return Finding(rule, evidence, "corrected", printed, value or None, decision=correction.key)


def is_for(issue: Issue | None, identity: Identity) -> bool:
    """Whether an amendment for that issue concerns this document."""
    return issue is None or issue == _issue_of(identity)


def corrected(corrections: Sequence[Correction], identity: Identity, run: Callable[[list[Placed]], Rows]) -> Rows:
    """The rows that `run` makes. They are made again while corrections find their cells: one may mend another's key.

    Those of earlier issues hold too, where the cell is unchanged. Of two for one cell, the later holds.
    """
    in_force = [each for each in corrections if age_of(each.issue) <= age_of(_issue_of(identity))]
    pending = dict(enumerate(sorted(in_force, key=lambda each: age_of(each.issue))))
    placed: dict[int, Placed] = {}
    while True:
        rows = run([placed[index] for index in sorted(placed)])
        picker, failed = Picker(rows), {}
        for index, correction in pending.items():
            try:
                placed[index] = _place(correction, picker, not is_for(correction.issue, identity))
            except NoMatch as cause:
                failed[index] = _not_applied(correction, cause, identity)
        if len(failed) == len(pending):
            rows.findings += failed.values()
            return rows
        pending = {index: pending[index] for index in failed}


def correct_cells(rows: Rows, corrections: list[Placed]) -> None:
    """Before assembly: decide every value that was read from a corrected cell."""
    for row, name, value, of_cell in _by_cell(rows, corrections):
        _decide(rows, value, [placed for placed in of_cell if _is_meant(placed, row, name, value)])


def correct_rows(rows: Rows, corrections: list[Placed]) -> None:
    """After assembly: decide the values that `correct_cells` could not reach, such as those without a cell."""
    picker = Picker(rows)
    reached: dict[tuple[Row, str], list[Placed]] = defaultdict(list)
    for placed in corrections:
        correction = placed.correction
        for row in picker.matching(correction.view, correction.family, correction.size):
            value = row.values.get(correction.field)
            if not (value and value.is_corrected) and (_prints(value, correction.printed) or not _printed(value)):
                reached[row, correction.field].append(placed)
    for (row, name), of_value in reached.items():
        row.values[name] = row.values[name].copy() if name in row.values else Value(None)
        _decide(rows, row.values[name], of_value)
    for row, name, value, of_cell in _by_cell(rows, [placed for placed in corrections if placed.keeps_value]):
        if not value.is_corrected:
            _decide(rows, value, [placed for placed in of_cell if _is_meant(placed, row, name, value)])


def lift_doubts(rows: Rows, corrections: list[Placed]) -> None:
    """Drop the doubts that a confirmation answers. Others stay: nobody has looked at them."""
    answers = {each.finding: each.correction.doubts for each in corrections if each.finding.rule == "confirmation"}
    for _, _, value in rows.values() if answers else ():
        for rules in [answers[finding] for finding in value.findings if finding in answers]:
            doubts = (finding for finding in value.findings if finding.status == "suspect")
            _drop(rows, value, [doubt for doubt in doubts if rules is None or doubt.rule in rules])


def weigh_doubts(rows: Rows, corrections: list[Placed]) -> None:
    """A reader's word outweighs the rules: their doubts about a corrected value are reported and do not flag it."""
    lift_doubts(rows, corrections)
    warnings: dict[tuple[Finding, Finding], Finding] = {}
    for _, _, value in rows.values() if corrections else ():
        own = next((finding for finding in value.findings if finding.rule == "correction"), None)
        doubts = [finding for finding in value.findings if finding.status == "suspect"] if own else []
        if not (own and doubts) or _is_gross(value, own, doubts):
            continue
        _drop(rows, value, doubts)
        if own.suggestion and any(same(doubt.suggestion, value.value) for doubt in doubts):
            continue
        evidence = f"The corrected value {own.suggestion} is used, though it is in doubt. {doubts[0].evidence}"
        warning = Finding(
            "doubtful_correction", evidence, "corrected", own.printed, doubts[0].suggestion, decision=own.decision
        )
        value.findings.append(warnings.setdefault((own, doubts[0]), warning))


def add_note(rows: Rows, note: Note) -> None:
    """Report a note, on the values it names if it names any."""
    family = note.family if isinstance(note.family, str) else None
    evidence = f"{note.text} ({note.clause})"
    finding = Finding("note", evidence, "suspect" if note.flag else "as_printed", family=family)
    if not (note.view and note.fields):
        rows.findings.append(finding)
        return
    try:
        picked = Picker(rows).pick(note.view, note.family, note.size, note.fields)
        named = [(row, name) for row in picked for name in note.fields if name in row.values]
        if not named:
            raise NoMatch(f"its rows have no {' or '.join(note.fields)}")
    except NoMatch as cause:
        rows.findings.append(Finding("stale_note", f"A note was not applied: {cause}. {evidence}", family=family))
        return
    for row, name in named:
        row.add_finding(name, finding)


def _issue_of(identity: Identity) -> Issue:
    return identity.issued or identity.issue or "undated"


def _place(correction: Correction, picker: Picker, is_carried: bool) -> Placed:
    """Find the cells of a correction, or raise NoMatch."""
    picked = picker.pick(correction.view, correction.family, correction.size, [correction.field])
    keys = DATA_TABLES[correction.view].keys
    matching = [row for row in picked if _prints(row.values.get(correction.field), correction.printed)]
    # Of two rows with the same keys, the printed value may choose one.
    if {tuple(map(row.get, keys)) for row in picked} != {tuple(map(row.get, keys)) for row in matching}:
        found = list(dict.fromkeys(_printed(row.values.get(correction.field)) or "nothing" for row in picked))
        which = "the row prints" if len(picked) == 1 else f"the {len(picked)} rows that it picks print"
        raise NoMatch(f"{which} {'; '.join(found[:4])}{'; ...' if found[4:] else ''}")
    held = (row.values.get(correction.field) for row in matching)
    cells = {value.cell: value.value for value in held if value and value.cell}
    return Placed(correction, None if correction.value == AS_PRINTED else _typed(correction), cells, is_carried)


def _not_applied(correction: Correction, cause: NoMatch, identity: Identity) -> Finding:
    """A correction that misses its own issue is a fault. One that misses a later issue has been overtaken."""
    rule, evidence = "stale_correction", correction.not_applied(str(cause))
    if not is_for(correction.issue, identity):
        rule, made = "not_carried_over", f"made for the issue {correction.issue}, does not hold for this one"
        evidence = f"The correction of {correction.subject}, {made}: {cause}."
        if correction.value == AS_PRINTED:
            evidence = f"A confirmation of {correction.field}, {made}: the cell has changed or is gone."
    printed, value = show(correction.printed), show(correction.value)
    return Finding(rule, evidence, printed=printed, suggestion=value, family=correction.family, decision=correction.key)


def _by_cell(rows: Rows, corrections: list[Placed]) -> Iterator[tuple[Row, str, Value, list[Placed]]]:
    """The values of corrected cells, each with its cell's corrections."""
    of_cell: dict[Cell | None, list[Placed]] = defaultdict(list)
    for placed in corrections:
        for cell in placed.cells:
            of_cell[cell].append(placed)
    held = rows.values() if of_cell else ()
    return ((row, name, value, of_cell[value.cell]) for row, name, value in held if value.cell in of_cell)


def _decide(rows: Rows, value: Value, corrections: list[Placed]) -> None:
    """The last correction holds. Confirmations add up, since each may answer other doubts."""
    if corrections and not corrections[-1].keeps_value:
        _drop(rows, value, value.findings)
        value.value, value.findings = corrections[-1].value, [corrections[-1].finding]
        return
    confirmations = (placed.finding for placed in corrections if placed.keeps_value)
    value.findings = list(dict.fromkeys((*value.findings, *confirmations)))


def _drop(rows: Rows, value: Value, findings: list[Finding]) -> None:
    if findings:
        rows.findings = [other for other in rows.findings if other not in findings]
        value.findings = [other for other in value.findings if other not in findings]


def _printed(value: Value | None) -> str:
    if value is None:
        return ""
    return value.cell.text if value.cell else "" if value.value is None else _text(value.value)


def _text(value: object) -> str:
    return "; ".join(value) if isinstance(value, list) else show(value)


def _prints(value: Value | None, printed: float | str) -> bool:
    text, stated = _printed(value), show(printed)
    if value and not value.cell and any(_was(finding, printed) for finding in value.findings):
        return True
    if is_empty(text) or is_dash(text):
        return is_empty(stated) or is_dash(stated)
    if number(text) is not None:
        return number(text) == number(stated)
    return same(text, printed) or (value is not None and value.value is not None and same(value.value, printed))


def _was(finding: Finding, printed: float | str) -> bool:
    """Whether the finding changed a value that was `printed` before."""
    return finding.status in ("repaired", "corrected") and bool(finding.suggestion) and same(finding.printed, printed)


def _typed(correction: Correction) -> Any:
    column = column_of(correction.view, correction.field)
    assert column
    text = show(correction.value)
    if column.type not in ("DOUBLE", "INTEGER"):
        return [part.strip() for part in text.split(";")] if column.type == "VARCHAR[]" else text
    parsed = parse_number(text)
    value = parsed.value if parsed and not (parsed.grouped and isinstance(correction.value, str)) else None
    if value is None or (column.type == "INTEGER" and not is_count(value)):
        raise NoMatch(f'"{text}" is no value for {column.name}')
    return int(value) if column.type == "INTEGER" else value


def _is_meant(placed: Placed, row: Row, name: str, value: Value) -> bool:
    """Whether a value of a corrected cell is the one corrected: a cell may hold a range, or two merged rows."""
    assert value.cell
    if number(value.cell.text) is not None and (placed.keeps_value or isinstance(placed.value, int | float)):
        return isinstance(value.value, int | float) or name == placed.correction.field
    agrees = all(same(row.get(key), wanted) for key, wanted in placed.correction.size.items() if row.get(key))
    return agrees and name == placed.correction.field and value.value in (None, placed.cells[value.cell])


def _is_gross(value: Value, own: Finding, doubts: list[Finding]) -> bool:
    if any(doubt.rule == "out_of_limits" for doubt in doubts):
        return True
    expected = (number(text or "") for text in (*(doubt.suggestion for doubt in doubts), own.printed))
    reference = max(filter(None, expected), default=None)
    return bool(reference and isinstance(value.value, int | float) and value.value > TYPING_SLIP * reference)
