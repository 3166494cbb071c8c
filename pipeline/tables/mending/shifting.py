"""Put back the cells of a row that has lost or gained a cell, and fill in what is printed once for many rows."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from math import inf, log

from hangerdb.pipeline.numbers import is_dash, number
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.tables.cells import BodyRow, numbers_in
from hangerdb.pipeline.tables.mending.trend import REACH

ALIKE = log(1.3)
"""Neighbouring rows differ by less than this in every column."""
MARGIN = log(1.25)
"""The best placing must be this much better than the next."""
MOST_LOST = 3

SHIFTED = Remark("shifted_row", "The row's numbers fit the rows around it only when moved to other columns.")
UNPLACED = Remark("shifted_row", "The row has lost or gained a cell, and its columns are not certain.", "suspect")
PRINTED_ONCE = Remark("printed_once", "The cell is empty, and its column prints a value once for several rows.")


def unshift(rows: Sequence[BodyRow], numeric: Sequence[int], spare: Sequence[int], words: Sequence[int] = ()) -> None:
    """Move numbers back to their columns. `spare` columns have no heading; `words` tell kinds of rows apart."""
    values = [[number(row.fields[col].text) for col in numeric] for row in rows]
    overflows = [any(numbers_in(row.fields[col].text) for col in spare) for row in rows]
    whole = [all(each) and not overflow for each, overflow in zip(values, overflows, strict=True)]
    for index, row in enumerate(rows):
        if whole[index] or (
            not overflows[index] and sum(is_dash(row.fields[col].text) for col in numeric) == values[index].count(None)
        ):
            continue
        kind = [row.fields[col].text for col in words]
        models = [
            [value or 0 for value in values[other]]
            for other in _around(index, len(rows))
            if whole[other] and kind == [rows[other].fields[col].text for col in words]
        ][:4]
        misfits = min((_misfits(values[index], model) for model in models), default=0)
        if misfits or overflows[index]:
            _place(row, numeric, spare, models, must=overflows[index] or misfits >= 3)


def fill_down(rows: Sequence[BodyRow], columns: Sequence[int]) -> None:
    """Repeat a value downwards, in those columns that start with one and are mostly empty: a span that was lost."""
    for col in columns:
        filled = sum(bool(row.fields[col].text) for row in rows)
        if rows and rows[0].fields[col].text and 2 * filled <= len(rows):
            for above, row in pairwise(rows):
                if not row.fields[col].text:
                    row.fields[col] = above.fields[col]
                    row.remarks.append((PRINTED_ONCE, col))


def _around(index: int, count: int) -> Iterator[int]:
    """The indices near one, the nearest first."""
    return (other for step in range(1, REACH) for other in (index - step, index + step) if 0 <= other < count)


def _distance(value: float | None, model: float) -> float:
    return abs(log(value / model)) if value and value * model > 0 else inf


def _misfits(values: Sequence[float | None], model: Sequence[float]) -> int:
    return sum(_distance(value, other) > ALIKE for value, other in zip(values, model, strict=True) if value)


def _place(row: BodyRow, numeric: Sequence[int], spare: Sequence[int], models: list[list[float]], must: bool) -> None:
    """Give the row's numbers, in their order, the columns in which they are like a neighbour's."""
    printed = [row.fields[col] for col in sorted((*numeric, *spare)) if numbers_in(row.fields[col].text)]
    if any(len(numbers_in(each.text)) > 1 for each in printed):
        return
    places = _best_places([number(each.text) for each in printed], models, len(numeric))
    if places is None:
        row.remarks += [(UNPLACED, None)] if must else []
        return
    moved = dict(zip(places, printed, strict=True))
    for place, col in enumerate(numeric):
        row.fields[col] = moved.get(place, Field(""))
    row.remarks.append((SHIFTED, None))


def _best_places(values: list[float | None], models: list[list[float]], width: int) -> tuple[int, ...] | None:
    if not 0 <= width - len(values) <= MOST_LOST:
        return None
    costs: dict[tuple[int, ...], float] = {}
    for places in combinations(range(width), len(values)):
        for model in models:
            distances = [_distance(value, model[place]) for value, place in zip(values, places, strict=True)]
            if max(distances, default=inf) <= ALIKE:
                costs[places] = min(sum(distances), costs.get(places, inf))
    ranked = sorted(costs, key=costs.__getitem__)
    is_clear = len(ranked) == 1 or (len(ranked) > 1 and costs[ranked[1]] - costs[ranked[0]] >= MARGIN)
    return ranked[0] if is_clear else None
