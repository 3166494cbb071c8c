"""Rows of `form_factors`: a k_H,1 together with the layout that it belongs to."""

from collections.abc import Iterable

from hangerdb.validation.assemble.sizes import GridColumn, Size, picked
from hangerdb.validation.rows import Row, Value

OF_LAYOUT = ("family", "variant", "flanges", "blank_mm", "nailing", "series", "n_h", "n_j", "k_h2")
OF_HEADER = ("family", "nailing", "blank_mm")


def by_width(size: Size, layout: Row, column: GridColumn, points: Iterable[Row]) -> list[Row]:
    """A row for each of these points of a column. What was mended in its header is said of each."""
    shared = {header.table: picked(layout, *OF_LAYOUT) | _remarked(header, layout) for header in column.headers}
    made = [Row("form_factors", point.table, shared[point.table] | point.values) for point in points]
    for row in made:
        if "width_mm" not in row.values and "width_min_mm" not in row.values:
            row.values |= _widths(size)
    return made


def _remarked(header: Row, layout: Row) -> dict[str, Value]:
    return {
        name: Value(layout.get(name), layout.values[name].cell, list(value.findings))
        for name, value in picked(header, *OF_HEADER).items()
        if value.findings and name in layout.values
    }


def for_all_widths(size: Size, layout: Row, factor: Value, table: int | None) -> Row:
    """The row for a k_H,1 that does not vary with the width."""
    values = picked(layout, *OF_LAYOUT) | _widths(size) | {"k_h1": factor}
    if size.first.get("height_min_mm") and size.first.get("height_min_mm") == size.first.get("height_max_mm"):
        values["height_mm"] = size.first.values["height_min_mm"]
    return Row("form_factors", table, values)


def _widths(size: Size) -> dict[str, Value]:
    low, high = size.span
    return {"width_mm": size.widths["width_min_mm"]} if low == high else size.widths
