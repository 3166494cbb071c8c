"""A profile's corrections and notes, applied to rows.

A correction names its value as the warehouse shows it, so it is looked up in the finished rows. It is
then applied to that value's cell, in a new run and before any rule: all that borrows the cell or is
derived from it follows, and the new value is checked like a printed one.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from hangerdb.pipeline.model import Cell, Identity
from hangerdb.pipeline.numbers import is_dash, is_empty, number, parse_number, show
from hangerdb.pipeline.profile.amendments import Correction, Issue, Note
from hangerdb.validation.rows import Finding, Row, Rows, Value
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.typed import column_of, is_count

DECIMAL_SLIP = 8
"""A doubted correction this many times the printed value is likely to have lost its decimal mark."""


class NoMatch(Exception):
    """An amendment does not fit the document. The message says why."""


@dataclass(frozen=True)
class Placed:
    """A correction that matches, with its value typed and what each of its cells was read as."""

    correction: Correction
    value: Any
    cells: dict[Cell, Any]


def is_for(issue: Issue | None, identity: Identity) -> bool:
    """Whether an amendment for that issue concerns this document."""
    return issue is None or issue == (identity.issued or identity.issue or "undated")


def place(correction: Correction, rows: Rows) -> Placed:
    """Find the cells of a correction, or raise NoMatch."""
    picked = _pick(rows, correction.view, correction.family, correction.size, [correction.field])
    keys = DATA_TABLES[correction.view].keys
    matching = [row for row in picked if _prints(row.values.get(correction.field), correction.printed)]
    # Of two rows with the same keys, the printed value may choose one.
    if {tuple(map(row.get, keys)) for row in picked} != {tuple(map(row.get, keys)) for row in matching}:
        found = list(dict.fromkeys(_printed(row.values.get(correction.field)) or "nothing" for row in picked))
        which = "the row prints" if len(picked) == 1 else f"the {len(picked)} rows that it picks print"
        raise NoMatch(f"{which} {'; '.join(found[:4])}{'; ...' if found[4:] else ''}")
    held = (row.values.get(correction.field) for row in matching)
    cells = {value.cell: value.value for value in held if value and value.cell}
    return Placed(correction, _typed(correction), cells)


def correct_cells(rows: Rows, corrections: list[Placed]) -> None:
    """Before assembly: replace every value that was read from a corrected cell."""
    for placed in corrections:
        findings: dict[Cell, Finding] = {}
        for row, name, value in rows.values():
            if value.cell in placed.cells and _is_meant(placed, row, name, value):
                assert value.cell
                _replace(rows, value, placed, findings.setdefault(value.cell, _finding(placed)))


def correct_rows(rows: Rows, corrections: list[Placed]) -> None:
    """After assembly: replace the values that `correct_cells` could not reach, such as those without a cell."""
    for placed in corrections:
        correction = placed.correction
        for row in _matching(rows, correction.view, correction.family, correction.size):
            value = row.values.get(correction.field)
            if not (value and value.is_corrected) and _prints(value, correction.printed):
                row.values[correction.field] = value = value.copy() if value else Value(None)
                _replace(rows, value, placed, _finding(placed))


def weigh_doubts(rows: Rows) -> None:
    """A reader's word outweighs the rules: their doubts about a corrected value are reported and do not flag it."""
    warnings: dict[tuple[Finding, Finding], Finding] = {}
    for _, _, value in rows.values():
        if not value.is_corrected:
            continue
        own = next(finding for finding in value.findings if finding.status == "corrected")
        doubts = [finding for finding in value.findings if finding.status == "suspect"]
        if own.rule == "correction" and _is_gross(value, own, doubts):
            continue
        value.findings = [finding for finding in value.findings if finding not in doubts]
        if doubts and own.rule == "correction":
            evidence = f"The corrected value {own.suggestion} is used, though it is in doubt. {doubts[0].evidence}"
            warning = Finding("doubtful_correction", evidence, "corrected", own.printed, doubts[0].suggestion)
            value.findings.append(warnings.setdefault((own, doubts[0]), warning))


def stale(correction: Correction, cause: NoMatch) -> Finding:
    """The finding for a correction that was not applied."""
    evidence, printed, value = correction.not_applied(str(cause)), show(correction.printed), show(correction.value)
    return Finding("stale_correction", evidence, printed=printed, suggestion=value, family=correction.family)


def add_note(rows: Rows, note: Note) -> None:
    """Report a note, on the values it names if it names any."""
    family = note.family if isinstance(note.family, str) else None
    evidence = f"{note.text} ({note.clause})"
    finding = Finding("note", evidence, "suspect" if note.flag else "as_printed", family=family)
    if not (note.view and note.fields):
        rows.findings.append(finding)
        return
    try:
        picked = _pick(rows, note.view, note.family, note.size, note.fields)
        named = [(row, name) for row in picked for name in note.fields if name in row.values]
        if not named:
            raise NoMatch(f"its rows have no {' or '.join(note.fields)}")
    except NoMatch as cause:
        rows.findings.append(Finding("stale_note", f"A note was not applied: {cause}. {evidence}", family=family))
        return
    for row, name in named:
        row.add_finding(name, finding)


def _pick(rows: Rows, view: str, family: object, size: Mapping[str, object], fields: list[str]) -> list[Row]:
    _require(view, list(DATA_TABLES), "there is no view")
    for name in (*size, *fields):
        _require(name, [column.name for column in DATA_TABLES[view].own_columns], f"{view} has no column")
    picked = list(_matching(rows, view, family, size))
    if not picked:
        raise NoMatch("no row has that family and size")
    return picked


def _require(name: str, known: list[str], complaint: str) -> None:
    if name not in known:
        near = get_close_matches(name, known, n=1)
        raise NoMatch(f"{complaint} {name}" + (f" (there is {near[0]})" if near else ""))


def _matching(rows: Rows, view: str, family: object, size: Mapping[str, object]) -> Iterator[Row]:
    wanted = {"family": family, **size} if family else size
    choices = {name: value if isinstance(value, list) else [value] for name, value in wanted.items()}
    for row in rows.of(view):
        if all(any(_same(row.get(name), one) for one in any_of) for name, any_of in choices.items()):
            yield row


def _same(first: object, second: object) -> bool:
    """Equal as text or, if either is a number, as numbers. None equals the empty text."""
    texts = ["" if each is None else show(each).strip() for each in (first, second)]
    if isinstance(first, str) and isinstance(second, str):
        return texts[0] == texts[1]
    return texts[0] == texts[1] or number(texts[0]) == number(texts[1]) is not None


def _printed(value: Value | None) -> str:
    if value is None:
        return ""
    return value.cell.text if value.cell else "" if value.value is None else show(value.value)


def _prints(value: Value | None, printed: float | str) -> bool:
    text, stated = _printed(value), show(printed)
    if is_empty(text) or is_dash(text):
        return is_empty(stated) or is_dash(stated)
    if number(text) is not None:
        return number(text) == number(stated)
    return _same(text, printed) or (value is not None and value.value is not None and _same(value.value, printed))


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
    if number(value.cell.text) is not None and isinstance(placed.value, int | float):
        return isinstance(value.value, int | float)
    agrees = all(_same(row.get(key), wanted) for key, wanted in placed.correction.size.items() if row.get(key))
    return agrees and name == placed.correction.field and value.value in (None, placed.cells[value.cell])


def _finding(placed: Placed) -> Finding:
    correction = placed.correction
    printed, value = show(correction.printed), show(placed.value)
    confirms = _same(printed, placed.value)
    return Finding("confirmation" if confirms else "correction", correction.reason, "corrected", printed, value)


def _replace(rows: Rows, value: Value, placed: Placed, finding: Finding) -> None:
    rows.findings = [other for other in rows.findings if other not in value.findings]
    value.value, value.findings = placed.value, [finding]


def _is_gross(value: Value, own: Finding, doubts: list[Finding]) -> bool:
    if any(doubt.rule == "out_of_limits" for doubt in doubts):
        return True
    expected = (number(text or "") for text in (*(doubt.suggestion for doubt in doubts), own.printed))
    reference = next(filter(None, expected), None)
    return bool(reference and isinstance(value.value, int | float) and value.value > DECIMAL_SLIP * reference)
