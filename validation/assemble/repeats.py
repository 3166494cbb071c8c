"""One value from several that are printed for the same thing: in two tables, or on a page that stands twice."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from hangerdb.pipeline.numbers import parse_number, show
from hangerdb.validation.rows import Finding, Row, Rows, Value
from hangerdb.validation.schemas import DATA_TABLES

REPEATED = "Rows for the same sizes are printed a second time. They count once."


def agreed(name: str, values: Iterable[Value]) -> Value | None:
    """The value for the column `name`. Of numbers that differ by more than rounding, the safer is used and doubted.

    The safer is the lower, or for a range's start the higher. A correction settles the matter.
    """
    given = list(values)
    known = [value for value in given if value.value is not None]
    if len(known) < 2 or not isinstance(known[0].value, int | float):
        return next(iter(known or given), None)
    if corrected := [value for value in known if value.is_corrected]:
        return corrected[0]
    safer: Callable[..., Value] = max if "_min" in name else min
    used = safer(known, key=lambda value: value.value)
    others = [value for value in known if differ(value, used)]
    if not others:
        return used
    evidence = f"{name} is printed as {cite([used, *others])}. The {'higher' if safer is max else 'lower'} is used."
    return with_finding(used, Finding("tables_disagree", evidence, "suspect"))


def differ(first: Value, second: Value) -> bool:
    """Whether two numbers are further apart than rounding explains: 19.9 is 19.95, and 4 is 4.0."""
    if first.value == second.value:
        return False
    printed = (parse_number(value.cell.text) if value.cell else None for value in (first, second))
    decimals = max(1, min(number.decimals if number else 1 for number in printed))
    return bool(abs(first.value - second.value) > 0.501 * 0.1**decimals)


def cite(values: Iterable[Value]) -> str:
    """Each different value with its first place: `12 (page 130) and 16 (page 123)`."""
    places: dict[str, str] = {}
    for value in values:
        cell = value.cell
        place = f" (page {cell.page})" if cell and cell.page else f" (line {cell.line})" if cell and cell.line else ""
        places.setdefault(show(value.value), place)
    return " and ".join(number + place for number, place in places.items())


def with_finding(value: Value, finding: Finding) -> Value:
    """A copy of the value that holds the finding too."""
    return Value(value.value, value.cell, [*value.findings, finding])


def held(rows: Iterable[Row], name: str) -> list[Value]:
    """The values of that column, from the rows that have it."""
    return [row.values[name] for row in rows if name in row.values]


def merged(rows: Sequence[Row]) -> dict[str, Value]:
    """The agreed values of rows that are about one thing."""
    names = dict.fromkeys(name for row in rows for name in row.values)
    return {name: value for name in names if (value := agreed(name, held(rows, name)))}


def once(rows: Iterable[Row], keys: Sequence[str], findings: list[Finding]) -> list[Row]:
    """One row for each key. Each table that repeats rows gets a finding."""
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(map(row.get, keys)), []).append(row)
    for again in (row for group in groups.values() for row in group[1:]):
        cell = max((value.cell for value in again.values.values() if value.cell), key=lambda c: c.row, default=None)
        if not any(f.rule == "repeated_rows" and f.cell and f.cell.table == again.table for f in findings):
            findings.append(Finding("repeated_rows", REPEATED, cell=cell, family=again.get("family")))
    return [Row(rows[0].kind, rows[0].table, merged(rows)) if rows[1:] else rows[0] for rows in groups.values()]


def drop_repeats(rows: Rows, kind: str) -> None:
    """Leave one row for each key of the table."""
    rows.by_kind[kind] = once(rows.of(kind), DATA_TABLES[kind].keys, rows.findings)
