"""The body of a width × blank grid, as one point for each width and blank."""

from collections import Counter
from dataclasses import dataclass, field

from hangerdb.pipeline.numbers import number, parse_range
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.tables.cells import Cells, field_of, unread
from hangerdb.pipeline.tables.context import Reading
from hangerdb.pipeline.tables.special.grid_header import Column, GridHeader
from hangerdb.pipeline.tables.special.pairs import Pair, is_filled, place

EMPTY = Field("")


@dataclass(slots=True)
class Point:
    """The fields of one size, and the index of its column."""

    column: int
    fields: dict[str, Field]
    remarks: list[Remark] = field(default_factory=list)

    @property
    def width(self) -> str:
        """The width as printed."""
        return self.fields.get("width_mm", EMPTY).text

    @property
    def factor(self) -> float | None:
        """k_H,1, if it can be read."""
        return number(self.fields["k_h1"].text)


def read_points(header: GridHeader, body: list[Cells], reading: Reading) -> list[Point]:
    """The points of all rows. A row that cannot be placed becomes a remark of the reading."""
    by_row = []
    for index, row in enumerate(body):
        points = _with_heights(header.columns, body, index) if header.has_heights else _without(header.columns, row)
        if points is None:
            reading.remarks.append(unread(row, "The row's cells cannot be placed under the blanks."))
        by_row.append(points or [])
    return [point for points in by_row for point in points] + _gaps(body, by_row)


def _with_heights(columns: list[Column], body: list[Cells], index: int) -> list[Point] | None:
    row = body[index]
    span = parse_range(row[0].text)
    if span is None and len(body) == 1:
        return [_size_in_label(columns[pair.column], pair) for pair in place(row, 0, [None] * len(columns)) or []]
    widths = {"width_mm": field_of(row[0])}
    if span and span.low < span.high:
        widths = dict.fromkeys(("width_min_mm", "width_max_mm"), field_of(row[0]))
    width, remarks = span.high if span else None, []
    if (forced := _forced_width(columns, body, index)) is not None:
        evidence = (
            f"The row's heights give a width of {forced:g} by H = (blank − B)/2, which fits between its neighbours."
        )
        width, widths = forced, {"width_mm": Field(f"{forced:g}", row[0])}
        remarks = [Remark("wrong_width_label", evidence, fields=("width_mm",))]
    blanks = [column.blank if column.only_width in (None, width) else None for column in columns]
    pairs = place(row, width, blanks) if width else None
    if pairs is None:
        return None
    return [Point(pair.column, widths | _cells(pair), remarks + _shift_remarks(pair, pairs)) for pair in pairs]


def _size_in_label(column: Column, pair: Pair) -> Point:
    """A grid of one row has its widths in the labels, if anywhere."""
    widths = {"width_mm": Field(f"{column.only_width:g}", column.label)} if column.only_width else {}
    return Point(pair.column, widths | _cells(pair))


def _cells(pair: Pair) -> dict[str, Field]:
    return {
        "height_mm": field_of(pair.height) if pair.height else EMPTY,
        "k_h1": field_of(pair.factor) if pair.factor else EMPTY,
    }


def _forced_width(columns: list[Column], body: list[Cells], index: int) -> float | None:
    """The width that the heights agree on, where the printed one is lost or out of line and that one is not."""
    row, printed = body[index], number(body[index][0].text)
    above = (number(body[index - 1][0].text) if index else None) or 0
    below = (number(body[index + 1][0].text) if index + 1 < len(body) else None) or float("inf")
    heights = ((column.blank, number(cell.text)) for column, cell in zip(columns, row[1::2], strict=False))
    widths = [blank - 2 * height for blank, height in heights if blank and height]
    if len(widths) < 2:
        return None
    width, support = Counter(widths).most_common(1)[0]
    in_line = printed is not None and above < printed < below and abs(width - printed) <= 6
    return width if 2 * support > len(widths) and above < width < below and not in_line and width != printed else None


def _shift_remarks(pair: Pair, row: list[Pair]) -> list[Remark]:
    if not pair.shift:
        return []
    witnesses = sum(other.fits and other.shift == pair.shift for other in row)
    fields = ("height_mm", "k_h1")
    if pair.fits and (pair.shift % 2 or witnesses > 1):
        evidence = "The cells stand beside their column; H = (blank − B)/2 shows which blank they belong to."
        return [Remark("shifted_cells", evidence, fields=fields)]
    return [
        Remark("shifted_cells", "The cells stand beside their column, and it is not sure which.", "suspect", fields)
    ]


def _without(columns: list[Column], row: Cells) -> list[Point] | None:
    """Pairs of k_H,1 and k_H,2. With no heights to go by, a row whose pairs are broken is doubted."""
    if not parse_range(row[0].text) or any(map(is_filled, row[1 + 2 * len(columns) :])):
        return None
    pairs = list(zip(row[1::2], row[2::2], strict=False))
    broken = sum(is_filled(first) != is_filled(second) for first, second in pairs)
    doubt = Remark("shifted_cells", "Several pairs lack a factor: the row may be shifted.", "suspect", ("k_h1", "k_h2"))
    return [
        Point(
            index,
            {"width_mm": field_of(row[0]), "k_h1": field_of(first), "k_h2": field_of(second)},
            [doubt] * (broken > 1),
        )
        for index, (first, second) in enumerate(pairs)
        if is_filled(first) or is_filled(second)
    ]


def _gaps(body: list[Cells], by_row: list[list[Point]]) -> list[Point]:
    """Empty cells between a column's values are lost values. A dash, or an empty end, is no such size."""
    rows_of: dict[int, set[int]] = {}
    for index, points in enumerate(by_row):
        for point in points:
            rows_of.setdefault(point.column, set()).add(index)
    return [
        Point(column, {"width_mm": field_of(body[index][0]), "k_h1": field_of(cells[-1])})
        for column, filled in rows_of.items()
        for index in range(min(filled), max(filled))
        if index not in filled and (cells := body[index][1 + 2 * column : 3 + 2 * column])
        if number(body[index][0].text) and not any(cell.text for cell in cells)
    ]
