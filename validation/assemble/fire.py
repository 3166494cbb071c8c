"""Capacities after fire: one table of values, and tables that say which sizes of which family it covers."""

from hangerdb.validation.assemble.repeats import once
from hangerdb.validation.assemble.sizes import Sizes, covers
from hangerdb.validation.rows import Finding, Row, Rows, Value

SIZE = ("blank_mm", "width_mm")


def add_fire(rows: Rows, sizes: Sizes) -> None:
    """A row for each covered size, also in the families that the profile refers to these tables."""
    values = {tuple(map(row.get, SIZE)): row for row in once(rows.of("fire_value"), SIZE, rows.findings)}
    covered = once(rows.of("fire_size"), ("family", *SIZE), rows.findings)
    for size in [*covered, *_borrowed(covered, sizes)]:
        value = values.get(tuple(map(size.get, SIZE)))
        capacity = value.values["value_kn"] if value else Value(None)
        rows.of("fire_capacities").append(
            Row("fire_capacities", (value or size).table, size.values | {"value_kn": capacity})
        )
    for key in values.keys() - {tuple(map(size.get, SIZE)) for size in covered}:
        evidence = "No table says which hanger this capacity after fire is for."
        values[key].add_finding("value_kn", Finding("unmatched_row", evidence, "missing"))


def _borrowed(covered: list[Row], sizes: Sizes) -> list[Row]:
    """The lender's covered sizes that the borrower is made in, unless a table names the borrower itself."""
    named = {row.get("family") for row in covered}
    return [
        Row(row.kind, row.table, row.values | {"family": Value(family)})
        for family in sizes.families
        if family not in named
        for row in covered
        if row.get("family") == sizes.lender(family, "fire")
        if any(
            size.first.get("blank_mm") == row.get("blank_mm") and covers(size.first, row.get("width_mm") or 0)
            for size in sizes.of(family)
        )
    ]
