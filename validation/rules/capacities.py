"""Printed capacities against each other. They have no formula here, but they have an order and a pattern."""

import re
from collections.abc import Iterator
from math import exp, log
from statistics import median

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rows import Row
from hangerdb.validation.rules.base import Data, Verdict, is_sound
from hangerdb.validation.rules.order import out_of_line
from hangerdb.validation.rules.series import grouped

SIZE = ("family", "model", "width_min_mm")
CASE = ("direction", "duration", "nailing", "support", "fastener", "timber", "density_kg_m3")
OUT_OF_PATTERN = 1.35
"""Neighbouring sizes differ by less than this factor in the ratio of two of their capacities."""
PEAK = 1.15
"""With the same nails, a capacity is not this much above or below those of the next narrower and wider size."""


def _printed(data: Data) -> list[Row]:
    return [row for row in data.of("tabulated_capacities") if is_sound(row, "value_kn") and row.get("value_kn") > 0]


def _along(data: Data, name: str, pattern: str) -> list[list[Row]]:
    """Lists of values that differ in one condition only, by the number in its name."""
    lists: dict[tuple[object, ...], list[tuple[float, Row]]] = {}
    others = [each for each in (*SIZE, *CASE) if each not in (name, "density_kg_m3")]
    for row in _printed(data):
        if found := re.fullmatch(pattern, row.get(name) or ""):
            lists.setdefault((found[1], found[3], *map(row.get, others)), []).append((float(found[2]), row))
    return [[row for _, row in sorted(each, key=lambda pair: pair[0])] for each in lists.values() if len(each) > 1]


def more_in_weaker_timber(data: Data) -> Iterator[Verdict]:
    """Of one kind of timber, a higher strength class carries no less."""
    return out_of_line(_along(data, "timber", r"(C|D|GL)(\d\d)(\w?)"), "value_kn", "to rise with the strength class")


def more_with_shorter_fasteners(data: Data) -> Iterator[Verdict]:
    """Of one kind and diameter, a longer fastener carries no less."""
    return out_of_line(
        _along(data, "fastener", r"([\d.]+)x(\d+)(.*)"), "value_kn", "to rise with the fastener's length"
    )


def peak_in_series(data: Data) -> Iterator[Verdict]:
    """Among sizes with the same nails, one capacity stands out from those of the sizes beside it."""
    counted = (row for row in _printed(data) if row.get("n_h") and row.get("height_min_mm"))
    for rows in grouped(counted, ("family", "n_h", "n_j", *CASE), "width_min_mm").values():
        for before, row, after in zip(rows, rows[1:], rows[2:], strict=False):
            low, high = sorted(each.get("value_kn") for each in (before, after))
            heights = [each.get("height_min_mm") for each in (before, row, after)]
            is_smooth = heights in (sorted(heights), sorted(heights)[::-1]) and high < PEAK * low
            if is_smooth and not low / PEAK <= row.get("value_kn") <= high * PEAK:
                evidence = f"The next narrower and wider sizes with the same nails have {show(low)} and {show(high)}."
                yield Verdict(row, "value_kn", evidence)


def out_of_pattern(data: Data) -> Iterator[Verdict]:
    """A size's other capacities all point to another value, by the ratios that the sizes around it have."""
    families: dict[str, dict[tuple[object, ...], dict[tuple[object, ...], Row]]] = {}
    for row in _printed(data):
        sizes = families.setdefault(row.get("family"), {})
        sizes.setdefault(tuple(map(row.get, SIZE)), {})[tuple(map(row.get, CASE))] = row
    for sizes in families.values():
        listed = list(sizes.values())
        for index, own in enumerate(listed if len(listed) > 3 else ()):
            near = [other for other in listed[max(index - 3, 0) : index + 4] if other is not own]
            yield from (verdict for case in own if (verdict := _against_pattern(case, own, near)))


def _against_pattern(
    case: tuple[object, ...], own: dict[tuple[object, ...], Row], near: list[dict[tuple[object, ...], Row]]
) -> Verdict | None:
    value, misses = own[case].get("value_kn"), []
    for other in sorted(own.keys() - {case}, key=lambda other: (other[0] != case[0], str(other)))[:5]:
        ratios = [
            log(size[case].get("value_kn") / size[other].get("value_kn"))
            for size in near
            if {case, other} <= size.keys()
        ]
        if len(ratios) > 2:
            ratio = log(value / own[other].get("value_kn"))
            is_outside = not min(ratios) - log(OUT_OF_PATTERN) < ratio < max(ratios) + log(OUT_OF_PATTERN)
            misses.append((ratio - median(ratios)) * is_outside)
    if len(misses) < 2 or sum(map(bool, misses)) <= 0.6 * len(misses):
        return None
    expected = value / exp(median(misses))
    return Verdict(
        own[case], "value_kn", f"Its other capacities, and the sizes around it, point to about {expected:.3g}."
    )
