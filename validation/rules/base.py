"""What a rule is given, what it answers, and how its answers become findings."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import number, show
from hangerdb.validation.rows import Finding, Row, Rows, Status, Value
from hangerdb.validation.rules.series import HANGER, VARYING, Column, grouped, nail_layouts


class Verdict(NamedTuple):
    """What a rule says of one value."""

    row: Row
    field: str
    evidence: str
    suggestion: Any = None
    """For a repair: the value to use."""
    status: Status = "suspect"
    this_row_only: bool = False
    """Otherwise it holds for every row that was given the same cell."""


class Data:
    """The rows of one document, and the views of them that several rules need."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows

    def of(self, kind: str) -> list[Row]:
        """The rows of one table."""
        return self.rows.of(kind)

    @cached_property
    def series(self) -> dict[tuple[Any, ...], list[Row]]:
        """Form factors by hanger and nailing, sorted by width."""
        return grouped(self.of("form_factors"), (*HANGER, "nailing"), "width_mm")

    @cached_property
    def layouts(self) -> list[list[Row]]:
        """The series cut by nail layout, without those that only borrow the rows of another."""
        layouts = []
        for (*hanger, nailing), series in self.series.items():
            layouts += nail_layouts(series, self.series.get((*hanger, "partial" if nailing == "full" else "full"), []))
        seen: set[object] = set()
        borrowed = set()
        for layout in sorted(layouts, key=len, reverse=True):
            cells = {value.cell or value for row in layout if (value := row.values.get("k_h1"))}
            if cells and cells <= seen:
                borrowed.add(layout[0])
            seen |= cells
        return [layout for layout in layouts if layout[0] not in borrowed]

    @cached_property
    def columns(self) -> list[Column]:
        """What varies with the width, for each nail layout."""
        columns = (Column(layout, field) for layout in self.layouts for field in VARYING)
        return [column for column in columns if column.rows]

    def refresh(self, filled: set[Row]) -> None:
        """Read the columns of these rows again, as a repair has filled cells. The others keep their curves."""
        for index, column in enumerate(self.columns if filled else ()):
            if len(column.rows) < len(column.all_rows) and not filled.isdisjoint(column.all_rows):
                self.columns[index] = Column(column.all_rows, column.field)

    @cached_property
    def _by_cell(self) -> dict[Cell, list[tuple[Row, str]]]:
        holders = defaultdict(list)
        for row, name, value in self.rows.values():
            if value.cell:
                holders[value.cell].append((row, name))
        return holders

    def read_from_same_cell(self, row: Row, field: str) -> list[Value]:
        """A value and its copies in other rows."""
        value = row.values[field]
        held = ((name, other.values[name]) for other, name in (self._by_cell[value.cell] if value.cell else ()))
        same = (copy for name, copy in held if copy.value == value.value and (name == field or copy.value is not None))
        return list(dict.fromkeys((value, *same)))


Rule = Callable[[Data], Iterator[Verdict]]


def apply(rules: Iterable[Rule], rows: Rows) -> None:
    """Run the rules in order. Each verdict becomes a finding that bears the name of its rule."""
    data = Data(rows)
    for rule in rules:
        verdicts = list(rule(data))
        for verdict in verdicts:
            _record(rule.__name__, verdict, data)
        data.refresh({verdict.row for verdict in verdicts if verdict.status == "repaired" and verdict.field in VARYING})


def _record(rule: str, verdict: Verdict, data: Data) -> None:
    row, field, evidence, suggestion, status, this_row_only = verdict
    value = row.values.setdefault(field, Value(None))
    if (status == "repaired" and value.is_corrected) or any(_says(each, rule, verdict) for each in value.findings):
        return
    printed = None if value.cell or value.value is None else show(value.value)
    finding = Finding(rule, evidence, status, printed, None if suggestion is None else show(suggestion), value.cell)
    if this_row_only:
        row.values[field] = value.copy()
    for copy in [row.values[field]] if this_row_only else data.read_from_same_cell(row, field):
        if status == "repaired":
            copy.value = suggestion
            copy.findings = [_mended(other) for other in copy.findings]
        copy.findings.append(finding)


def _says(finding: Finding, rule: str, verdict: Verdict) -> bool:
    """Whether a finding already says what the verdict would."""
    if finding.rule == rule:
        return True
    suggested = number(finding.suggestion or "")
    return finding.status == verdict.status and suggested is not None and suggested == number(show(verdict.suggestion))


def _mended(finding: Finding) -> Finding:
    """What left a value missing is history once the value is certain."""
    if finding.status != "missing":
        return finding
    return Finding(finding.rule, finding.evidence, "repaired", finding.printed, cell=finding.cell)


def is_sound(row: Row, field: str) -> bool:
    """Whether the row has that value, and nothing doubts it so far."""
    value = row.values.get(field)
    return value is not None and value.value is not None and not (value.findings and value.status == "suspect")
