"""Columns that repeat each other. With the same nails they are twins, and must; with other nails they must not."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, permutations
from typing import Any, NamedTuple

from pipeline.numbers import show
from validation.rows import Row
from validation.rules.base import Data, Verdict, is_sound
from validation.rules.series import SYMBOLS, VARYING, Column, commonest, describe, grouped

LEAST_SHARED = 5
"""Twins agree in at least so many values, and in two of three where both have one."""
LEAST_REPEATED = 12
"""A shorter run of equal values can be chance, as the columns of one family run nearly parallel."""


class Twin(NamedTuple):
    """The values of another column, by the widths of the column that it is the twin of."""

    column: Column
    index_at: dict[float, int]
    agreeing: int


def _nails(column: Column) -> tuple[Any, Any]:
    return tuple(commonest(row.get(name) for row in column.rows)[0] for name in ("k_h2", "n_h"))


def twins_of(columns: list[Column]) -> dict[Column, list[Twin]]:
    """Columns with the same nails agree at equal widths or, as k_H,1 goes by the height, at equal heights."""
    alike = defaultdict(list)
    for column in columns:
        if len(column.y) >= LEAST_SHARED and (nails := _nails(column)) != (None, None):
            alike[column.field, column.rows[0].get("family"), nails].append(column)
    twins = defaultdict(list)
    for column, other in (pair for group in alike.values() for pair in permutations(group, 2)):
        blanks = [each.rows[0].get("blank_mm") for each in (column, other)]
        for shift in (0,) if None in blanks else dict.fromkeys((0, blanks[0] - blanks[1])):
            index_at = {x + shift: index for index, x in enumerate(other.x)}
            same = [y == other.y[index_at[x]] for x, y in zip(column.x, column.y, strict=True) if x in index_at]
            if sum(same) >= max(LEAST_SHARED, len(same) * 2 / 3):
                twins[column].append(Twin(other, index_at, sum(same)))
    return twins


def _cite(twin: Twin, index: int) -> str:
    other = twin.column
    return (
        f"{describe(other.rows[index])} has the same nails and the same {SYMBOLS[other.field]} in {twin.agreeing} rows. "
        f"For this one, at its width {show(other.x[index])}, it prints {show(other.y[index], other.decimals[index])}."
    )


def identical_twin(data: Data) -> Iterator[Verdict]:
    """An empty cell has the value that its twins agree on."""
    gapped = [column for column in data.columns if len(column.rows) < len(column.all_rows)]
    twins = twins_of(data.columns) if gapped else {}
    for column in gapped:
        for row in column.all_rows:
            width = row.get("width_mm")
            found = [(twin, twin.index_at[width]) for twin in twins.get(column, ()) if width in twin.index_at]
            if row.get(column.field) is not None or len({twin.column.y[index] for twin, index in found}) != 1:
                continue
            twin, index = found[0]
            curve = twin.column.curve
            if curve and not curve.off[index] and is_sound(twin.column.rows[index], column.field):
                yield Verdict(row, column.field, _cite(twin, index), twin.column.y[index], "repaired")


def twin_differs(data: Data) -> Iterator[Verdict]:
    """Twins differ in one row. The value that is further from its own curve is doubted."""
    for column, twins in twins_of(data.columns).items():
        for twin in twins:
            for index, (x, y) in enumerate(zip(column.x, column.y, strict=True)):
                at = twin.index_at.get(x)
                if at is None or twin.column.y[at] == y or twin.column.decimals[at] != column.decimals[index]:
                    continue
                if is_sound(twin.column.rows[at], column.field) and _distance(column, index) >= _distance(
                    twin.column, at
                ):
                    yield Verdict(column.rows[index], column.field, _cite(twin, at), twin.column.y[at])


def _distance(column: Column, index: int) -> float:
    return float(abs(column.y[index] - column.curve.fitted[index])) if column.curve else 0.0


def repeated_column(data: Data) -> Iterator[Verdict]:
    """A run of values stands again for a hanger with other nails. A copy would overstate the weaker of the two."""
    starts = defaultdict(list)
    for column in data.columns:
        family = column.rows[0].get("family")
        for index in range(len(column.y) - LEAST_REPEATED + 1):
            starts[column.field, family, *column.y[index : index + LEAST_REPEATED]].append((column, index))
    runs: dict[tuple[Column, Column, int], set[int]] = defaultdict(set)
    for places in starts.values():
        for (first, i), (second, j) in combinations(places, 2):
            if first is not second:
                runs[first, second, j - i].update(range(i, i + LEAST_REPEATED))
    for (first, second, shift), indices in runs.items():
        ours, theirs = sorted(indices), sorted(index + shift for index in indices)
        if 3 * len(ours) < 2 * min(len(first.y), len(second.y)):
            continue
        for copy, at, source, source_at in ((first, ours, second, theirs), (second, theirs, first, ours)):
            if _is_weaker(copy, source, copy.x[at[0]] == source.x[source_at[0]]):
                evidence = (
                    f"{len(at)} values of {SYMBOLS[copy.field]} equal those of {describe(source.rows[0])} from its width "
                    f"{show(source.x[source_at[0]])} on, though the nails lie otherwise."
                )
                yield from (Verdict(copy.rows[index], copy.field, evidence) for index in at)


def _is_weaker(column: Column, other: Column, same_widths: bool) -> bool:
    flanges = [each.rows[0].get("flanges") for each in (column, other)]
    if column.field in VARYING[1:] and same_widths and flanges == ["internal", "external"]:
        return True  # Internal flanges bring the two nail groups closer together.
    known = [(ours, theirs) for ours, theirs in zip(_nails(column), _nails(other), strict=True) if ours and theirs]
    return bool(known) and known[0][0] < known[0][1]


def same_nails_differ(data: Data) -> Iterator[Verdict]:
    """Two or more blanks with as many header nails share one k_H,2, and just one other has a higher one."""
    counted = (row for row in data.of("nail_layouts") if is_sound(row, "k_h2") and is_sound(row, "n_h"))
    for (*_, count), rows in grouped(counted, ("family", "flanges", "nailing", "n_h")).items():
        printed: dict[object, Row] = {row.values["k_h2"].cell or row: row for row in rows}
        usual, times = commonest(row.get("k_h2") for row in printed.values())
        if times >= 2 and times == len(printed) - 1:
            evidence = f"The {times} other sizes with {count} header nails have k_H,2 = {show(usual)}."
            yield from (Verdict(row, "k_h2", evidence, usual) for row in rows if row.get("k_h2") > usual)
