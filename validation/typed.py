"""Records, whose fields are text, become rows of typed values. No record is dropped."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import cache
from typing import Any

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import is_dash, show
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.validation.parsing import Text, parse
from hangerdb.validation.rows import Finding, Row, Rows, Value
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import Column

LEAST_CONFIDENCE = 0.9
"""A cell that was recognised from an image with less is suspect."""
_THOUSANDS = re.compile(r"\d[.,]\d{3}(?!\d)")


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
    rows, read = Rows(), _read_texts(records)
    of_cell: dict[tuple[str, Field], list[Finding]] = {}
    remarked: dict[tuple[Remark, int, int | None], Finding] = {}
    for record in records:
        values, known = {}, read[record.kind]
        for name, field in record.fields.items():
            text, cell = field
            plain, is_dash, findings = known.get((name, text)) or known[name, text, record.table]
            if findings or (cell and (cell.markup or cell.confidence is not None)):
                own = [replace(each) for each in findings] + (_reading_findings(cell, plain) if cell else [])
                findings = of_cell.setdefault((name, field), own)  # A cell that serves many records has one finding.
            if not is_dash:
                values[name] = Value([*plain] if isinstance(plain, list) else plain, cell, [*findings])
        _order_ends(values)
        for remark in record.remarks:
            _attach(remark, record, values, remarked)
        rows.of(record.kind).append(Row(record.kind, record.table, values))
    rows.findings += remarked.values()
    return rows


def finding_of(remark: Remark, cell: Cell | None = None) -> Finding:
    """A remark as a finding."""
    return Finding(remark.rule, remark.evidence, remark.status or "as_printed", remark.printed, cell=cell)


def _read_texts(records: list[Record]) -> dict[str, dict[tuple[Any, ...], tuple[Any, bool, list[Finding]]]]:
    """Each text of each field of each kind, read once. One that can be two numbers is read for each table."""
    columns: dict[tuple[str, int, str], dict[str, None]] = defaultdict(dict)
    for record in records:
        for name, field in record.fields.items():
            columns[record.kind, record.table, name][field.text] = None
    read: dict[str, dict[tuple[Any, ...], tuple[Any, bool, list[Finding]]]] = defaultdict(dict)
    numbers: dict[tuple[Any, ...], Text] = {}
    for (kind, table, name), texts in columns.items():
        column = column_of(kind, name)
        for text in texts:
            if column and column.type in ("DOUBLE", "INTEGER"):
                key = (kind, name, text, table) if _THOUSANDS.search(text) else (kind, name, text)
                numbers.setdefault(key, Text(text.strip(), column, texts.keys))
            else:
                read[kind][name, text] = _text(column, text.strip()), bool(column and (not text or is_dash(text))), []
    for key, parsed in zip(numbers, parse(list(numbers.values())), strict=True):
        read[key[0]][key[1:]] = parsed
    return read


def _attach(
    remark: Remark, record: Record, values: dict[str, Value], remarked: dict[tuple[Remark, int, int | None], Finding]
) -> None:
    """Put the remark on the fields it names. The records of one printed row share its finding."""
    names = remark.fields or [name for name, value in values.items() if value.cell] or list(values)
    if remark.status == "missing":
        values.update({name: Value(None) for name in names if name not in values})
    touched = [values[name] for name in names if name in values]
    cell = next((value.cell for value in (*touched, *values.values()) if value.cell), None)
    finding = remarked.setdefault((remark, record.table, cell.row if cell else None), finding_of(remark, cell))
    for value in touched:
        value.findings.append(finding)


def _text(column: Column | None, text: str) -> Any:
    if column and column.type == "VARCHAR[]":
        return [part.strip() for part in text.split(";") if part.strip()]
    return text or None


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
    findings: list[Finding] = []
    if value is None:
        return findings
    if cell.markup:
        evidence = "Markup stands inside the number; its digits belong together."
        findings.append(Finding("stray_markup", evidence, "repaired", cell.markup, show(value)))
    if cell.confidence is not None and cell.confidence < LEAST_CONFIDENCE:
        evidence = f"Recognised from a scan with a confidence of only {cell.confidence:.2f}."
        findings.append(Finding("low_confidence", evidence, "suspect"))
    return findings
