"""What every table's definition demands of its rows. These rules run last."""

from hangerdb.pipeline.numbers import show
from hangerdb.validation.frames import duplicates, schema_failures
from hangerdb.validation.rows import Finding, Row, Rows, Value
from hangerdb.validation.rules.series import grouped
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import Column


def out_of_limits(rows: Rows) -> None:
    """Doubt a number that its column cannot hold. A word that is none of its choices is missing."""
    for name, table in DATA_TABLES.items():
        for row, column in list(schema_failures(table, rows.of(name))) if rows.of(name) else ():
            _report(column, row.values.setdefault(column.name, Value(None)))


def _report(column: Column, value: Value) -> None:
    """A required value that is absent is left empty here, for `empty_cell` to report."""
    if value.value is None or any(finding.rule == "out_of_limits" for finding in value.findings):
        return
    if column.limits:
        evidence = f"{column.name} is expected between {show(column.limits[0])} and {show(column.limits[1])}."
        value.findings.append(Finding("out_of_limits", evidence, "suspect"))
    else:
        evidence = f"{column.name} is expected to be one of: {', '.join(column.choices or ())}."
        value.findings.append(Finding("out_of_limits", evidence, "missing", value.value))
        value.value = None


def empty_cell(rows: Rows) -> None:
    """A value that is still empty is missing."""
    of_cell: dict[object, Finding] = {}
    for kind, table in DATA_TABLES.items():
        names = {column.name for column in table.own_columns}
        empty = ((name, value) for row in rows.of(kind) for name, value in row.values.items() if value.value is None)
        for name, value in empty:
            if name in names and value.status != "missing":
                finding = Finding("empty_cell", f"No {name} is printed, and none is certain.", "missing")
                value.findings.append(of_cell.setdefault((value.cell or value, name), finding))


def duplicate_key(rows: Rows) -> None:
    """Doubt the values in which rows with the same keys differ."""
    for kind, table in DATA_TABLES.items():
        for group in grouped(duplicates(table, rows.of(kind)), table.keys).values():
            if len(group) > 1:
                _doubt_differences(group, [column.name for column in table.own_columns])


def _doubt_differences(group: list[Row], names: list[str]) -> None:
    for name in names:
        printed = dict.fromkeys(show(row.get(name)) for row in group if row.get(name) is not None)
        if len(printed) > 1:
            evidence = f"Rows for the same size give {name} as {' and '.join(printed)}."
            finding = Finding("duplicate_key", evidence, "suspect")
            for row in group:
                if row.get(name) is not None:
                    row.add_finding(name, finding)
