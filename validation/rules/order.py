"""Values that must rise or fall from size to size."""

import re
from collections.abc import Iterable, Iterator, Sequence

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rows import Row
from hangerdb.validation.rules.base import Data, Verdict, is_sound
from hangerdb.validation.rules.series import SYMBOLS, grouped


def breaks_order(values: Sequence[float]) -> list[int]:
    """The positions that some longest never-falling run leaves out. Of two that could be swapped, both."""
    if list(values) == sorted(values):
        return []
    ending, starting = _longest(values), _longest([-value for value in reversed(values)])[::-1]
    longest = max(ending)
    ranks = [rank if rank + rest - 1 == longest else None for rank, rest in zip(ending, starting, strict=True)]
    return [index for index, rank in enumerate(ranks) if rank is None or ranks.count(rank) > 1]


def _longest(values: Sequence[float]) -> list[int]:
    lengths: list[int] = []
    for value in values:
        lengths.append(1 + max((n for n, earlier in zip(lengths, values, strict=False) if earlier <= value), default=0))
    return lengths


def out_of_line(lists: Iterable[list[Row]], field: str, law: str, sign: int = 1) -> Iterator[Verdict]:
    """A verdict on each value that does not rise (`sign` 1) or fall (-1) along its list."""
    for listed in lists:
        rows = [row for row in listed if is_sound(row, field)]
        for index in breaks_order([sign * row.get(field) for row in rows]):
            run = ", ".join(show(row.get(field)) for row in rows[max(index - 2, 0) : index + 3])
            yield Verdict(rows[index], field, f"{SYMBOLS.get(field, field)} is expected {law}, and runs {run}.")


def not_falling_with_width(data: Data) -> Iterator[Verdict]:
    """Of one blank, a wider hanger is a lower one and has no higher k_H,1."""
    short = (column.rows for column in data.columns if column.field == "k_h1" and column.rows[0].get("blank_mm"))
    return out_of_line(short, "k_h1", "to fall with the width", -1)


def not_rising_with_height(data: Data) -> Iterator[Verdict]:
    """In a list by height, a higher hanger has no fewer nails and no lower form factors."""
    listed = (row for row in data.of("form_factors") if row.get("width_mm") is None and row.get("blank_mm") is None)
    lists = grouped(listed, ("family", "flanges", "nailing", "width_min_mm"), "height_mm").values()
    for field in ("k_h1", "k_h2", "n_h", "n_j"):
        yield from out_of_line(lists, field, "to rise with the height")


def not_rising_with_blank(data: Data) -> Iterator[Verdict]:
    """At one width, a longer blank of the same design has no lower k_H,1."""
    rows = (row for column in data.columns if column.field == "k_h1" and column.models for row in column.rows)
    lists = grouped(rows, ("family", "variant", "flanges", "nailing", "width_mm"), "blank_mm").values()
    distinct = (rows for rows in lists if len({row.get("blank_mm") for row in rows}) == len(rows))
    for verdict in out_of_line(distinct, "k_h1", "to rise with the blank"):
        yield verdict._replace(evidence="At equal widths k_H,1 is expected to rise with the blank, and here does not.")


def fire_out_of_order(data: Data) -> Iterator[Verdict]:
    """The capacity in fire rises with the blank, and falls with the width, which takes from the height."""
    rows = data.of("fire_capacities")
    by_blank = grouped(rows, ("family", "thickness_mm", "width_mm"), "blank_mm").values()
    by_width = grouped(rows, ("family", "thickness_mm", "blank_mm"), "width_mm").values()
    yield from out_of_line(by_blank, "value_kn", "to rise with the blank")
    yield from out_of_line(by_width, "value_kn", "to fall with the width", -1)


def more_with_fewer_fasteners(data: Data) -> Iterator[Verdict]:
    """A tabulated capacity above those of two or more models of the same design that have more nails or bolts."""
    counted = (row for row in data.of("tabulated_capacities") if row.get("n_nails") and is_sound(row, "value_kn"))
    keys = ("family", "direction", "duration", "nailing", "support", "fastener", "timber")
    for rows in grouped(counted, keys).values():
        for row in rows:
            weaker = [other for other in rows if _has_more_for_less(other, row)]
            if len({other.values["value_kn"].cell or other for other in weaker}) >= 2:
                models = " and ".join(str(other.get("model")) for other in weaker)
                evidence = f"{row.get('model')} carries more than {models}, which have more nails or bolts."
                yield Verdict(row, "value_kn", evidence, max(other.get("value_kn") for other in weaker))


def _has_more_for_less(row: Row, other: Row) -> bool:
    if row.get("value_kn") >= 0.98 * other.get("value_kn") or _design(row) != _design(other):
        return False
    more = [(row.get(name) or 0) - (other.get(name) or 0) for name in ("n_nails", "n_bolts")]
    return bool(min(more) >= 0 and max(more) > 0)


def _design(row: Row) -> set[str]:
    """The letters of a model's name. Its numbers are sizes."""
    return set(re.findall(r"[^\W\d]+", row.get("model") or ""))
