"""Columns that repeat each other. With the same nails they are twins, and must; with other nails they must not."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, permutations
from typing import Any, NamedTuple

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rules.base import Data, Verdict, is_sound
from hangerdb.validation.rules.series import SYMBOLS, VARYING, Column, commonest, describe

LEAST_SHARED = 5
"""Twins agree in at least so many values, and in two of three where both have one."""
LEAST_REPEATED = 12
"""A shorter run of equal values can be chance, as the columns of one family run nearly parallel."""
UNDECIDED = 0.25
"""Two values whose distances from their curves differ by less than this share of a last digit are both doubted."""


class Twin(NamedTuple):
    """The values of another column, by the widths of the column that it is the twin of."""

    column: Column
    index_at: dict[float, int]
    agreeing: int
    differing: list[int]
    """Positions in the column that it is the twin of."""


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
            if twin := _twin(column, other, shift):
                twins[column].append(twin)
    return twins


def _twin(column: Column, other: Column, shift: float) -> Twin | None:
    if other.x[0] + shift >= column.x[-1] or other.x[-1] + shift <= column.x[0]:
        return None
    index_at = {x + shift: index for index, x in enumerate(other.x)}
    shared = [(index, index_at[x]) for index, x in enumerate(column.x) if x in index_at]
    differing = [index for index, at in shared if column.y[index] != other.y[at]]
    agreeing = len(shared) - len(differing)
    return Twin(other, index_at, agreeing, differing) if agreeing >= max(LEAST_SHARED, len(shared) * 2 / 3) else None


def _cite(twin: Twin, index: int) -> str:
    other = twin.column
    return (
        f"{describe(other.rows[index])} has the same nails, and the same {SYMBOLS[other.field]} in {twin.agreeing} "
        f"rows. For this one, at its width {show(other.x[index])}, it prints {other.printed(index)}."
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
    """Twins differ in one row. The value that most of them print stands, else the one clearly nearer its curve."""
    for column, twins in twins_of(data.columns).items():
        for index in sorted({index for twin in twins for index in twin.differing}):
            x = column.x[index]
            others = [(twin, at) for twin in twins if (at := twin.index_at.get(x)) is not None]
            others = [(twin, at) for twin, at in others if _is_comparable(column, index, twin.column, at)]
            against = [(twin, at) for twin, at in others if twin.column.y[at] != column.y[index]]
            lead = len(against) - (1 + len(others) - len(against))
            if against and lead >= 0:
                twin, at = against[0]
                if lead or _distance(column, index) > _distance(twin.column, at) - UNDECIDED:
                    yield Verdict(column.rows[index], column.field, _cite(twin, at), twin.column.printed(at))


def _is_comparable(column: Column, index: int, other: Column, at: int) -> bool:
    return is_sound(other.rows[at], other.field) and (
        other.decimals[at] == column.decimals[index] or abs(other.y[at] - column.y[index]) > other.points.unit[at]
    )


def _distance(column: Column, index: int) -> float:
    """From the column's curve, in units of the last digit."""
    return float(abs(column.y[index] - column.curve.fitted[index]) / column.points.unit[index]) if column.curve else 0


def repeated_column(data: Data) -> Iterator[Verdict]:
    """Most of a column stands again for a hanger with other nails. A copy would overstate the weaker of the two."""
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
        heights = {first.rows[ours[0]].get("height_mm"), second.rows[theirs[0]].get("height_mm")}
        # A longer blank may have the shorter one's k_H,1 at equal heights, if its further nails do not count.
        by_height = first.x[ours[0]] != second.x[theirs[0]] and len(heights) == 1 and None not in heights
        if by_height or 3 * len(ours) < 2 * min(len(first.y), len(second.y)):
            continue
        for copy, at, source, source_at in ((first, ours, second, theirs), (second, theirs, first, ours)):
            if _is_weaker(copy, source, copy.x[at[0]] == source.x[source_at[0]]):
                evidence = (
                    f"{len(at)} of the {len(copy.y)} values of {SYMBOLS[copy.field]} in this column equal those of "
                    f"{describe(source.rows[0])} from its width {show(source.x[source_at[0]])} on, "
                    "though the nails lie otherwise."
                )
                yield from (Verdict(row, copy.field, evidence) for row in copy.rows)


def _is_weaker(column: Column, other: Column, same_widths: bool) -> bool:
    flanges = [each.rows[0].get("flanges") for each in (column, other)]
    if column.field in VARYING[1:] and same_widths and flanges == ["internal", "external"]:
        return True  # Internal flanges bring the two nail groups closer together.
    known = [(ours, theirs) for ours, theirs in zip(_nails(column), _nails(other), strict=True) if ours and theirs]
    return bool(known) and known[0][0] < known[0][1]
