"""What every table's definition demands of its rows. These rules run last."""

from collections import defaultdict

from pipeline.numbers import show
from validation.rows import Finding, Row, Rows, Value
from validation.schemas import DATA_TABLES
from validation.schemas.base import Column


def out_of_limits(rows: Rows) -> None:
    """Doubt a number that its column cannot hold; a word that is none of its choices is missing."""
    for table in DATA_TABLES.values():
        for column in table.own_columns:
            if column.limits or column.choices:
                for value in {
                    row.values[column.name]: None for row in rows.of(table.name) if column.name in row.values
                }:
                    _check_limits(column, value)


def _check_limits(column: Column, value: Value) -> None:
    if value.value is None or any(finding.rule == "out_of_limits" for finding in value.findings):
        return
    if column.limits and not column.limits[0] <= value.value <= column.limits[1]:
        evidence = f"{column.name} is expected between {show(column.limits[0])} and {show(column.limits[1])}."
        value.findings.append(Finding("out_of_limits", evidence, "suspect"))
    elif column.choices and value.value not in column.choices:
        evidence = f"{column.name} is expected to be one of: {', '.join(column.choices)}."
        value.findings.append(Finding("out_of_limits", evidence, "missing", value.value))
        value.value = None


def empty_cell(rows: Rows) -> None:
    """A value that is still empty is missing, as is a required one that is absent."""
    for table in DATA_TABLES.values():
        of_cell: dict[object, Finding] = {}
        for column in table.own_columns:
            for row in rows.of(table.name):
                value = (
                    row.values.setdefault(column.name, Value(None)) if column.required else row.values.get(column.name)
                )
                if value and value.value is None and value.status != "missing":
                    finding = Finding("empty_cell", f"No {column.name} is printed, and none is certain.", "missing")
                    value.findings.append(of_cell.setdefault(value.cell or value, finding))


def duplicate_key(rows: Rows) -> None:
    """Doubt the values in which rows with the same keys differ."""
    for table in DATA_TABLES.values():
        groups: dict[tuple[object, ...], list[Row]] = defaultdict(list)
        for row in rows.of(table.name):
            groups[tuple(map(row.get, table.keys))].append(row)
        for group in groups.values():
            if len(group) > 1:
                _doubt_differences(group, [column.name for column in table.own_columns])


def _doubt_differences(group: list[Row], names: list[str]) -> None:
    for name in names:
        printed = dict.fromkeys(show(row.get(name)) for row in group if row.get(name) is not None)
        if len(printed) > 1:
            finding = Finding(
                "duplicate_key", f"Rows for the same size give {name} as {' and '.join(printed)}.", "suspect"
            )
            for row in group:
                if row.get(name) is not None:
                    row.add_finding(name, finding)
