"""Records, whose fields are text, become rows of typed values. No record is dropped."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import cache
from typing import Any

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import Number, is_dash, is_empty, parse_number, parse_range, settle, show
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.validation.rows import Finding, Row, Rows, Value
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import Column

LEAST_CONFIDENCE = 0.9
"""A cell that was recognised from an image with less is suspect."""
RANGE_END = re.compile(r"_(min|max)(?=_|$)")


@cache
def column_of(kind: str, name: str) -> Column | None:
    """The column of that name in the table `kind`, else in any table."""
    tables = sorted(DATA_TABLES.values(), key=lambda table: table.name != kind)
    return next((column for table in tables for column in table.own_columns if column.name == name), None)


def is_count(value: float) -> bool:
    """Whether an INTEGER column can hold the number."""
    return value.is_integer() and abs(value) < 2**31


def type_records(records: list[Record]) -> Rows:
    """One row for each record. A field that says `-` is left out; an empty number is None."""
    rows = Rows()
    typist = _Typist(records)
    for record in records:
        values = typist.values(record)
        _order_ends(values)
        for remark in record.remarks:
            typist.attach(remark, record, values, rows)
        rows.of(record.kind).append(Row(record.kind, record.table, values))
    return rows


def finding_of(remark: Remark, cell: Cell | None = None) -> Finding:
    """A remark as a finding."""
    return Finding(remark.rule, remark.evidence, remark.status or "as_printed", remark.printed, cell=cell)


class _Typist:
    """Reads each text once. A cell that serves many records has one finding."""

    def __init__(self, records: list[Record]) -> None:
        self.records = records
        self.plain: dict[tuple[str, str, str], Any] = {}
        """The values of the texts that need no finding and do not depend on their table."""
        self.read: dict[tuple[str, str, Field], Value | None] = {}
        self.remarked: dict[tuple[Remark, int, int | None], Finding] = {}
        self.columns: dict[tuple[int, str], list[Number]] = defaultdict(list)

    def values(self, record: Record) -> dict[str, Value]:
        values = {}
        for name, field in record.fields.items():
            text, cell = field
            plain = self.plain.get((record.kind, name, text))
            if plain is not None and not (cell and (cell.markup or cell.confidence is not None)):
                values[name] = Value(plain, cell, [])
            elif value := self._value(record, name, field):
                values[name] = value.copy()
        return values

    def _value(self, record: Record, name: str, field: Field) -> Value | None:
        key = (record.kind, name, field)
        if key not in self.read:
            value = self.read[key] = self._read(record, name, field)
            parsed = parse_number(field.text)
            if value and not value.findings and not isinstance(value.value, list) and not (parsed and parsed.grouped):
                self.plain[record.kind, name, field.text] = value.value
        return self.read[key]

    def attach(self, remark: Remark, record: Record, values: dict[str, Value], rows: Rows) -> None:
        """Put the remark on the fields it names. The records of one printed row share its finding."""
        names = remark.fields or [name for name, value in values.items() if value.cell] or list(values)
        if remark.status == "missing":
            values.update({name: Value(None) for name in names if name not in values})
        touched = [values[name] for name in names if name in values]
        cells = [value.cell for value in (*touched, *values.values()) if value.cell]
        key = (remark, record.table, cells[0].row if cells else None)
        if key not in self.remarked:
            self.remarked[key] = finding_of(remark, cells[0] if cells else None)
            rows.findings.append(self.remarked[key])
        for value in touched:
            value.findings.append(self.remarked[key])

    def _read(self, record: Record, name: str, field: Field) -> Value | None:
        column, text = column_of(record.kind, name), field.text.strip()
        plain: Any
        if column and column.type in ("DOUBLE", "INTEGER"):
            if parse_number(text) is None and is_dash(text):
                return None
            plain, findings = self._number(record, column, text)
        elif column is None:
            plain, findings = text or None, []
        elif not text or is_dash(text):
            return None
        else:
            plain, findings = _text(column, text), []
        if field.cell and plain is not None:
            findings += _reading_findings(field.cell, plain)
        return Value(plain, field.cell, findings)

    def _number(self, record: Record, column: Column, text: str) -> tuple[float | None, list[Finding]]:
        parsed = parse_number(text)
        if parsed is None:
            return _range_end(column, text)
        value, findings = parsed.value, []
        if parsed.grouped is not None:
            settled = settle(parsed, self._column(record.table, column.name), column.limits)
            value = settled or parsed.value
            if settled is None:
                evidence = f"It can be {show(value)} or {show(parsed.grouped)}, and its column does not say which."
                findings.append(Finding("ambiguous_number", evidence, "suspect", text, show(parsed.grouped)))
        if parsed.stray:
            evidence = "Characters beside the number are no part of it."
            findings.append(Finding("stray_characters", evidence, "repaired", text, show(value)))
        if column.type == "INTEGER":
            if not is_count(value):
                return None, [Finding("unreadable_number", "The cell does not hold a count.", "missing", text)]
            value = int(value)
        return value, findings

    def _column(self, table: int, name: str) -> list[Number]:
        if (table, name) not in self.columns:
            fields = (record.fields.get(name) for record in self.records if record.table == table)
            self.columns[table, name] = [n for field in fields if field and (n := parse_number(field.text))]
        return self.columns[table, name]


def _text(column: Column, text: str) -> Any:
    if column.type == "VARCHAR[]":
        return [part.strip() for part in text.split(";") if part.strip()]
    return text.lower() in ("true", "yes", "1") if column.type == "BOOLEAN" else text


def _range_end(column: Column, text: str) -> tuple[float | None, list[Finding]]:
    """The end of a range that a `_min` or `_max` column holds. Any other text is no number."""
    if is_empty(text):
        return None, []
    end, span = RANGE_END.search(column.name), parse_range(text)
    if end is None or span is None:
        return None, [Finding("unreadable_number", "The cell does not hold one number.", "missing", text)]
    first, second = (span.high, span.low) if span.swapped else (span.low, span.high)
    value = first if end[1] == "min" else second
    return int(value) if column.type == "INTEGER" else value, []


def _order_ends(values: dict[str, Value]) -> None:
    """Put the lesser end of each range in its `_min` column."""
    for low_name in [name for name in values if "_min" in name]:
        high_name = low_name.replace("_min", "_max")
        low, high = values[low_name], values.get(high_name)
        if high and isinstance(low.value, float) and isinstance(high.value, float) and low.value > high.value:
            printed, used = f"{show(low.value)} to {show(high.value)}", f"{show(high.value)} to {show(low.value)}"
            swap = Finding("swapped_range", "The minimum is above the maximum.", "repaired", printed, used)
            values[low_name] = replace(high, findings=[*high.findings, swap])
            values[high_name] = replace(low, findings=[*low.findings, swap])


def _reading_findings(cell: Cell, value: Any) -> list[Finding]:
    findings = []
    if cell.markup:
        evidence = "Markup stands inside the number; its digits belong together."
        findings.append(Finding("stray_markup", evidence, "repaired", cell.markup, show(value)))
    if cell.confidence is not None and cell.confidence < LEAST_CONFIDENCE:
        evidence = f"Recognised from a scan with a confidence of only {cell.confidence:.2f}."
        findings.append(Finding("low_confidence", evidence, "suspect"))
    return findings
