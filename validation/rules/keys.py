"""Blank, width and height. A blank is bent to a seat and two sides, so H = (blank - B) / 2."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil, floor
from statistics import median

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rows import Row
from hangerdb.validation.rules.base import Data, Verdict, is_sound
from hangerdb.validation.rules.series import CONSTANT, ROUNDED_MM, VARYING, commonest, grouped, height_offset

BEND_MM = 3
"""A whole series may be this much higher or lower than the formula, as sizes are nominal."""
KEYS = ("blank_mm", "width_mm", "width_min_mm", "width_max_mm", "nailing")


def _fits(row: Row) -> bool:
    offset = height_offset(row)
    return offset is not None and abs(offset) <= ROUNDED_MM


def _as_printed(data: Data) -> list[list[Row]]:
    sized = (row for row in data.of("form_factors") if row.get("width_mm") is not None)
    return list(grouped(sized, ("family", "flanges", "nailing")).values())


def _owns(row: Row, field: str) -> bool:
    """Whether the field was printed in the row itself, and not once for many rows."""
    cell, width = row.values[field].cell, row.values["width_mm"].cell
    return bool(cell and width and (cell.table, cell.row, cell.row_span) == (width.table, width.row, 1))


def wrong_blank(data: Data) -> Iterator[Verdict]:
    """A row whose width and height add up to the blank of the series that it stands in has that blank."""
    for rows in _as_printed(data):
        for index, row in enumerate(rows):
            if "blank_mm" not in row.values or row.get("height_mm") is None or _fits(row):
                continue
            total = row.get("width_mm") + 2 * row.get("height_mm")
            for side in (-1, 1):
                near = rows[index + side] if 0 <= index + side < len(rows) else row
                continues = (near.get("width_mm") - row.get("width_mm")) * side > 0
                if not (continues and near.get("blank_mm") and _owns(row, "blank_mm")):
                    continue
                blank = near.get("blank_mm")
                if abs(blank - total) <= 2 * ROUNDED_MM and _in_line(rows, index, side):
                    evidence = f"B + 2H is {show(total)}, and the row continues the series of blank {show(blank)}."
                    yield Verdict(row, "blank_mm", evidence, blank, "repaired")
                    break


def _in_line(rows: list[Row], index: int, side: int) -> bool:
    """Whether a row's k_H,1 is nearer to that of its neighbour on one side than the height would be, if misprinted."""
    own, near = rows[index].get("k_h1"), rows[index + side].get("k_h1")
    other = rows[index - side] if 0 <= index - side < len(rows) else None
    if own is None or near is None:
        return False
    if other and other.get("blank_mm") == rows[index].get("blank_mm") and other.get("k_h1") is not None:
        return bool(abs(own - near) < abs(own - other.get("k_h1")))
    return True


def wrong_width(data: Data) -> Iterator[Verdict]:
    """A width out of order is the one that the row's values, and its height or the table's steps, all point to."""
    for rows in _as_printed(data):
        widths = [row.get("width_mm") for row in rows]
        for index in range(1, len(rows) - 1):
            low, width, high = widths[index - 1 : index + 2]
            if low < width < high or low >= high or _fits(rows[index]):
                continue
            likely = _width_by_values(*rows[index - 1 : index + 2])
            if likely is None or not low < likely < high:
                continue
            offset = height_offset(rows[index])
            steps = {b - a for a, b in pairwise([*widths[:index][-2:], likely, *widths[index + 1 : index + 3]])}
            if len(steps) == 1 or (offset is not None and abs(offset + (likely - width) / 2) <= ROUNDED_MM):
                evidence = f"The row stands between widths {show(low)} and {show(high)}; its values fit {show(likely)}."
                yield Verdict(rows[index], "width_mm", evidence, likely, "repaired")


def _width_by_values(before: Row, row: Row, after: Row) -> float | None:
    """The whole millimetre at which the row's form factors lie between those of its neighbours."""
    shares = [_share(before.get(name), row.get(name), after.get(name)) for name in VARYING]
    known = [share for share in shares if share is not None]
    if not known or not before.get("blank_mm") == row.get("blank_mm") == after.get("blank_mm"):
        return None
    return float(round(before.get("width_mm") + median(known) * (after.get("width_mm") - before.get("width_mm"))))


def _share(first: float | None, middle: float | None, last: float | None) -> float | None:
    if first is None or middle is None or last is None or first == last:
        return None
    return (middle - first) / (last - first)


def height_mismatch(data: Data) -> Iterator[Verdict]:
    """A height that is not (blank - B) / 2. It is repaired where the row's other values bear out blank and width."""
    offsets = [
        [(row, offset) for row in layout if (offset := height_offset(row)) is not None] for layout in data.layouts
    ]
    every = [abs(offset) for layout in offsets for _, offset in layout]
    if not every or median(every) > BEND_MM:
        return  # This maker's blank is measured otherwise.
    checked = {row for column in data.columns if column.curve for row in column.rows}
    for layout, of_layout in zip(data.layouts, offsets, strict=True):
        usual = median(offset for _, offset in of_layout) if len(of_layout) >= 3 else 0
        shifted = abs(usual) > ROUNDED_MM
        for row, offset in of_layout:
            if shifted and abs(offset - usual) <= ROUNDED_MM:
                yield _shifted_series(row, usual)
            elif abs(offset) > ROUNDED_MM:
                yield from _odd_height(row, offset, layout, row in checked, shifted)
        for row in layout:
            empty = "height_mm" in row.values and row.get("height_mm") is None
            if empty and of_layout and not shifted and row in checked and _borne_out(row):
                yield Verdict(row, "height_mm", _formula(row), _height(row, layout), "repaired")


def _shifted_series(row: Row, usual: float) -> Verdict:
    way = "above" if usual > 0 else "below"
    evidence = f"The heights of this series lie {show(abs(usual))} mm {way} (blank - B) / 2."
    if abs(usual) <= BEND_MM:
        return Verdict(row, "height_mm", evidence, status="as_printed")
    return Verdict(row, "blank_mm", evidence, round(row.get("blank_mm") + 2 * usual), this_row_only=True)


def _odd_height(row: Row, offset: float, layout: list[Row], checked: bool, shifted: bool) -> Iterator[Verdict]:
    evidence, height = _formula(row), _height(row, layout)
    if checked and _borne_out(row):
        evidence += " The row's form factors fit its blank and width."
        yield Verdict(row, "height_mm", evidence, height, "suspect" if shifted else "repaired")
        return
    yield Verdict(row, "height_mm", evidence, height)
    if is_sound(row, "k_h1") and (offset > 0 or offset < -BEND_MM):
        yield Verdict(row, "k_h1", f"{evidence} k_H,1 may be that of another size.")


def _borne_out(row: Row) -> bool:
    """Whether most of the row's form factors lie on their curves."""
    sound = [is_sound(row, name) for name in VARYING if row.get(name) is not None]
    return is_sound(row, "blank_mm") and is_sound(row, "width_mm") and 2 * sum(sound) > len(sound)


def _formula(row: Row) -> str:
    blank, width = row.get("blank_mm"), row.get("width_mm")
    return f"({show(blank)} - {show(width)}) / 2 is {show((blank - width) / 2)}."


def _height(row: Row, layout: list[Row]) -> float:
    """The height by the formula, with half millimetres as the series treats them."""
    exact = (row.get("blank_mm") - row.get("width_mm")) / 2
    halves = (other for other in layout if _fits(other) and (other.get("blank_mm") - other.get("width_mm")) % 2)
    habit, _ = commonest(map(height_offset, halves))
    return float(ceil(exact) if habit == ROUNDED_MM else floor(exact) if habit == -ROUNDED_MM else exact)


def _is_open(row: Row, key: str) -> bool:
    """Of two ranges that disagree the narrower is used, which leaves no doubt about the sizes within it."""
    return any(each.status == "suspect" and each.rule != "tables_disagree" for each in row.values[key].findings)


def doubted_size(data: Data) -> Iterator[Verdict]:
    """Where the size that a row is for is in doubt, so is what the row gives for that size."""
    for kind, keys, fields in (
        ("form_factors", KEYS, (*VARYING, *CONSTANT)),
        ("nail_layouts", KEYS, (*CONSTANT, "n_j_ef1", "n_j_ef2")),
        ("tabulated_capacities", (*KEYS, "model", "direction", "duration", "timber"), ("value_kn",)),
        ("fire_capacities", KEYS, ("value_kn",)),
        ("nail_capacities", ("nail", "plate_mm", "timber"), ("f_ax_n", "f_v_n")),
    ):
        for row in data.of(kind):
            doubted = [key for key in keys if key in row.values and row.values[key].findings and _is_open(row, key)]
            for field in fields if doubted else ():
                if is_sound(row, field):
                    evidence = f"The row's {doubted[0]} is in doubt, so this may be the value of another size."
                    yield Verdict(row, field, evidence, this_row_only=True)
