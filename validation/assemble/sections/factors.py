"""The rows of `nail_layouts` and `form_factors`, from a size's own tables or from its lender's."""

from validation.assemble.sections.layouts import bare_layout, count_finding, for_count, layouts_of, sources_of
from validation.assemble.sections.products import flanges_of
from validation.assemble.sections.repeats import agreed
from validation.assemble.sections.sizes import WIDTHS, GridColumn, Size, Sizes, picked, width_words
from validation.assemble.sections.statements import COUNTS
from validation.rows import Finding, Row, Rows, Value

Layouts = dict[Size, dict[str, Row]]
OF_LAYOUT = ("family", "variant", "flanges", "blank_mm", "nailing", "series", "n_h", "n_j", "k_h2")


def add_factors(rows: Rows, sizes: Sizes) -> None:
    """Give every size that has counts or factors its layouts, its form factors and its series."""
    layouts = {size: layouts_of(size, sizes.of(size.family)) for size in sizes}
    for size in sizes:
        for column in size.columns:
            _doubt_column(column, layouts[size][column.header.get("nailing")])
    for size in sizes:
        made = (
            _own(size, layouts[size]) or _borrowed(size, sizes, layouts, rows) or _same_as(size, sizes, layouts, rows)
        )
        flanges = flanges_of(size.first, sizes.families)
        for row in (*made, *layouts[size].values()):
            row.values |= flanges
            rows.of(row.kind).append(row)
        for hanger in size.hangers if layouts[size] else ():
            hanger.values["series"] = Value(size.series)


def _doubt_column(column: GridColumn, layout: Row) -> None:
    """Mark the points themselves, so that a borrower has the doubt too."""
    findings = (count_finding("k_h1", header, layout) for header in column.headers)
    if finding := next(filter(None, findings), None):
        for point in column.points:
            point.add_finding("k_h1", finding)


def _own(size: Size, layouts: dict[str, Row]) -> list[Row]:
    """A row for each point of the size's columns, or for the one k_H,1 that is stated for all its widths."""
    made = []
    for column in size.columns:
        layout = layouts[column.header.get("nailing")]
        own = [_row(size, layout, column, point) for point in column.points]
        _note_outside(size, own)
        made += own
    for nailing, layout in layouts.items():
        stating = [row for row in sources_of(size, nailing) if "k_h1" in row.values]
        if factor := agreed("k_h1", (for_count(row.values["k_h1"], "k_h1", row, layout) for row in stating)):
            made.append(_for_all_widths(size, layout, factor, stating[0].table))
    return made


def _row(size: Size, layout: Row, column: GridColumn, point: Row) -> Row:
    """Family and nailing are the header's where it has a finding on them."""
    header = next((header for header in column.headers if header.table == point.table), column.header)
    values = picked(layout, *OF_LAYOUT) | point.values
    for name in ("family", "nailing", "blank_mm"):
        if name in header.values and header.values[name].findings and name in values:
            values[name] = Value(values[name].value, values[name].cell, header.values[name].findings[:])
    if "width_mm" not in values and "width_min_mm" not in values:
        values |= _widths(size)
    return Row("form_factors", point.table, values)


def _for_all_widths(size: Size, layout: Row, factor: Value, table: int | None) -> Row:
    values = picked(layout, *OF_LAYOUT) | _widths(size) | {"k_h1": factor}
    if size.first.get("height_min_mm") and size.first.get("height_min_mm") == size.first.get("height_max_mm"):
        values["height_mm"] = size.first.values["height_min_mm"]
    return Row("form_factors", table, values)


def _widths(size: Size) -> dict[str, Value]:
    low, high = size.span
    return {"width_mm": size.first.values["width_min_mm"]} if low == high else picked(size.first, *WIDTHS)


def _note_outside(size: Size, made: list[Row]) -> None:
    low, high = size.span
    evidence = f"The hanger is listed for a width of {width_words(low, high)}. The table also has rows beyond that."
    finding = Finding("outside_range", evidence)
    for row in made:
        if row.get("width_mm") and not low <= row.get("width_mm") <= high:
            row.add_finding("width_mm", finding)


def _borrowed(size: Size, sizes: Sizes, layouts: Layouts, rows: Rows) -> list[Row]:
    """The lender's points within the size's own widths, for each nailing whose header nails the size has."""
    lender = _lender(size, sizes)
    made: list[Row] = []
    for nailing in ("full", "partial") if lender else ():
        assert lender
        layout = layouts[size].get(nailing) or bare_layout(size, nailing)
        lent = _lent_nailing(layout, layouts[lender])
        columns = [column for column in lender.columns if column.header.get("nailing") == lent]
        low, high = size.span
        points = [(c, point) for c in columns for point in c.points if low <= (point.get("width_mm") or -1) <= high]
        if lent is None and nailing in layouts[lender]:
            evidence = f"{size.series} has fewer header nails than {lender.series}, whose k_H,1 is therefore not used."
            rows.findings.append(Finding("borrowed_by_nail_count", evidence, "missing", family=size.family))
        if points and lent:
            layouts[size][nailing] = layout
            _complete(layout, size, lender, layouts[lender][lent], sizes)
            made += _marked([_row(size, layout, *each) for each in points], layout, layouts[lender][lent])
        if lent != nailing:
            break
    return made


def _lender(size: Size, sizes: Sizes) -> Size | None:
    """The size of the same label that has most of its widths, in a grid that the profile or its title refers to."""
    referred = sizes.lender(size.family, "k_h1")
    low, high = size.span
    shared = {
        other: sum(low <= width <= high for column in other.columns for width in column.widths)
        for other in sizes
        if other.columns and other.family != size.family and other.key == size.key
        if other.family == referred or any(size.family in _named(column) for column in other.columns)
    }
    return max(shared, key=shared.__getitem__, default=None)


def _named(column: GridColumn) -> list[str]:
    return str(column.header.get("named") or "").split(";")


def _lent_nailing(layout: Row, lenders: dict[str, Row]) -> str | None:
    """The layout's own nailing, or the lender's partial one if only that has no more header nails."""
    count = layout.get("n_h")
    for nailing in dict.fromkeys((layout.get("nailing"), "partial")):
        theirs = lenders[nailing].get("n_h") if nailing in lenders else None
        if theirs and count and count >= theirs:
            return str(nailing)
        if nailing == layout.get("nailing") and nailing in lenders and not (theirs and count):
            return str(nailing)
    return None


def _complete(layout: Row, size: Size, lender: Size, lent: Row, sizes: Sizes) -> None:
    """Name the lender, and take what the borrowed grid itself prints and the size has not: counts and k_H,2."""
    layout.values |= {"lender_series": Value(lender.series), "lender_nailing": Value(lent.get("nailing"))}
    if lent.get("nailing") != layout.get("nailing"):
        return
    columns = [column for column in lender.columns if column.header.get("nailing") == lent.get("nailing")]
    printed = {name for column in columns for row in (*column.headers, column.points[0]) for name in row.values}
    layout.values = picked(lent, *(name for name in (*COUNTS, "k_h2") if name in printed)) | layout.values


def _marked(made: list[Row], layout: Row, lent: Row) -> list[Row]:
    if lent.get("nailing") != layout.get("nailing"):
        evidence = (
            f"The ETA refers to the tables of {lent.get('family')} without saying which. This hanger's "
            f"{layout.get('n_h')} header nails are too few for full nailing there, so k_H,1 is that for partial "
            f"nailing, with {lent.get('n_h')}."
        )
        finding = Finding("borrowed_by_nail_count", evidence, "suspect")
        for row in made:
            row.add_finding("k_h1", finding)
    return made


def _same_as(size: Size, sizes: Sizes, layouts: Layouts, rows: Rows) -> list[Row]:
    """For a hanger whose downward capacity is printed as `as HGUS48`: that one's k_H,1."""
    for tested in rows.of("tested_value"):
        if tested.get("same_as") and tested.get("direction") == "down" and _is_about(tested, size):
            for other in sizes.of(size.family):
                if other.first.get("name") == tested.get("same_as").replace(" ", "") and "full" in layouts[other]:
                    layout = layouts[size].setdefault("full", bare_layout(size, "full"))
                    layout.values |= {"lender_series": Value(other.series), "lender_nailing": Value("full")}
                    lent = _own(other, {"full": layouts[other]["full"]})
                    return [_for_all_widths(size, layout, row.values["k_h1"], row.table) for row in lent[:1]]
    return []


def _is_about(tested: Row, size: Size) -> bool:
    return tested.get("model") == size.first.get("name") and tuple(map(tested.get, WIDTHS)) == size.span
