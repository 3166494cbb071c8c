"""The rows of `nail_layouts` and `form_factors`, from a size's own tables or from its lender's."""

from hangerdb.pipeline.numbers import show
from hangerdb.validation.assemble import borrowing
from hangerdb.validation.assemble.hangers import flanges_of
from hangerdb.validation.assemble.layouts import count_finding, for_count, layouts_of, sources_of
from hangerdb.validation.assemble.points import by_width, for_all_widths
from hangerdb.validation.assemble.repeats import agreed
from hangerdb.validation.assemble.sizes import GridColumn, Size, Sizes, picked
from hangerdb.validation.rows import Finding, Row, Rows, Value


def add_factors(rows: Rows, sizes: Sizes) -> None:
    """Give every size that has counts or factors its layouts, its form factors and its series."""
    for size in sizes:
        size.layouts = layouts_of(size, sizes.of(size.family))
        size.factors = [*_from_columns(size), *_from_statements(size)]
    for size in sizes:
        size.factors = size.factors or borrowing.from_grid(size, sizes, rows) or borrowing.as_other(size, sizes, rows)
        flanges = flanges_of(size.first, sizes.families)
        for row in (*size.factors, *size.layouts.values()):
            row.values |= flanges
            rows.of(row.kind).append(row)
        for hanger in size.hangers if size.layouts else ():
            hanger.values["series"] = Value(size.series)
    _note_uncounted(sizes)


def _from_columns(size: Size) -> list[Row]:
    """A row for each point. An empty cell beyond the size's widths is no lost value."""
    made = []
    for column in size.columns:
        layout = size.layouts[column.header.get("nailing")]
        _doubt_column(column, layout)
        points = (p for p in column.points if p.get("k_h1") or p.get("height_mm") or size.is_made_in(p.get("width_mm")))
        made += by_width(size, layout, column, points)
    _note_outside(size, made)
    _note_uncovered(size, made)
    return made


def _from_statements(size: Size) -> list[Row]:
    """For each nailing, the one k_H,1 that is stated for all the size's widths."""
    made = []
    for nailing, layout in size.layouts.items():
        stating = [row for row in sources_of(size, nailing) if "k_h1" in row.values]
        if factor := agreed("k_h1", (for_count(row.values["k_h1"], "k_h1", row, layout) for row in stating)):
            made.append(for_all_widths(size, layout, factor, stating[0].table))
            for statement in sources_of(size, nailing):
                made[-1].values = picked(statement, "e1_mm", "e2_mm", "e_j0_mm") | made[-1].values
    return made


def _doubt_column(column: GridColumn, layout: Row) -> None:
    """Mark the points themselves, so that a borrower has the doubt too."""
    findings = (count_finding("k_h1", header, layout) for header in column.headers)
    if finding := next(filter(None, findings), None):
        for point in column.points:
            point.add_finding("k_h1", finding)


def _note_outside(size: Size, made: list[Row]) -> None:
    evidence = f"The hanger is listed for {_width_words(*size.span)}. The table also has rows beyond that."
    finding = Finding("outside_range", evidence)
    for row in made:
        if row.get("width_mm") and not size.is_made_in(row.get("width_mm")):
            row.add_finding("width_mm", finding)


def _note_uncovered(size: Size, made: list[Row]) -> None:
    """Rows may be lost from a grid's start or end, which nothing else shows."""
    low, high = size.span
    for nailing, layout in size.layouts.items():
        widths = [row.get("width_mm") for row in made if row.get("nailing") == nailing and row.get("width_mm")]
        if widths and size.first.get("width_max_mm") and (min(widths) > low or max(widths) < high):
            printed = _width_words(min(widths), max(widths))
            evidence = f"The hanger is listed for {_width_words(low, high)}, and k_H,1 is printed for {printed}."
            layout.add_finding("series", Finding("range_not_covered", evidence))


def _note_uncounted(sizes: Sizes) -> None:
    """One finding for each family and nailing that has k_H,1 and no number of header nails."""
    findings: dict[tuple[str, str], Finding] = {}
    for size in sizes:
        for nailing, layout in size.layouts.items():
            if "n_h" not in layout.values and any(row.get("nailing") == nailing for row in size.factors):
                evidence = f"k_H,1 is printed for {nailing} nailing, and the number of nails for it is not."
                finding = findings.setdefault((size.family, nailing), Finding("counts_not_printed", evidence))
                layout.add_finding("series", finding)


def _width_words(low: float, high: float) -> str:
    return f"a width of {show(low)}" if low == high else f"widths of {show(low)} to {show(high)}"
