"""k_H,1 for a size that has no table of its own. It keeps its own widths and nail counts, and the lender's doubts."""

from hangerdb.validation.assemble.layouts import bare_layout
from hangerdb.validation.assemble.points import by_width, for_all_widths
from hangerdb.validation.assemble.sizes import GridColumn, Size, Sizes, picked, span_of
from hangerdb.validation.assemble.statements import COUNTS
from hangerdb.validation.rows import Finding, Row, Rows, Value


def from_grid(size: Size, sizes: Sizes, rows: Rows) -> list[Row]:
    """The lender's points within the size's widths, for each nailing whose header nails the size has."""
    lender = _lender(size, sizes)
    if lender is None:
        return []
    made = []
    for nailing in lender.layouts:
        layout = size.layouts.get(nailing) or bare_layout(size, nailing)
        lent = _lent_layout(layout, lender)
        if lent is None:
            evidence = f"{size.series} has fewer header nails than {lender.series}, whose k_H,1 is therefore not used."
            rows.findings.append(Finding("borrowed_by_nail_count", evidence, "missing", family=size.family))
        else:
            made += _borrow(size, layout, lender, lent)
        if lent is not lender.layouts[nailing]:
            break  # What falls short of the lender's full nailing has no share of its partial nailing either.
    return made


def _lender(size: Size, sizes: Sizes) -> Size | None:
    """The size of the same label that has most of its widths, in a grid that the profile or its title refers to."""
    referred = sizes.lender(size.family, "k_h1")
    shared = {
        other: sum(size.is_made_in(width) for column in other.columns for width in column.widths)
        for other in sizes
        if other.key == size.key and other.columns and other.family != size.family
        if other.family == referred or any(size.family in _named(column) for column in other.columns)
    }
    return max(shared, key=shared.__getitem__, default=None)


def _named(column: GridColumn) -> list[str]:
    return str(column.header.get("named") or "").split(";")


def _lent_layout(layout: Row, lender: Size) -> Row | None:
    """The lender's layout for the same nailing, or its partial one if only that has no more header nails."""
    count, same, partial = layout.get("n_h"), lender.layouts[layout.get("nailing")], lender.layouts.get("partial")
    if count is None or count >= (same.get("n_h") or 0):
        return same
    return partial if partial and partial.get("n_h") and count >= partial.get("n_h") else None


def _borrow(size: Size, layout: Row, lender: Size, lent: Row) -> list[Row]:
    columns = [column for column in lender.columns if column.header.get("nailing") == lent.get("nailing")]
    within = {column: [p for p in column.points if size.is_made_in(p.get("width_mm"))] for column in columns}
    if not any(within.values()):
        return []
    is_same_nailing = lent.get("nailing") == layout.get("nailing")
    if is_same_nailing:
        printed = {name for column in columns for row in (*column.headers, column.points[0]) for name in row.values}
        layout.values = picked(lent, *printed.intersection((*COUNTS, "k_h2"))) | layout.values
    _name_lender(size, layout, lent)
    made = [row for column, points in within.items() for row in by_width(size, layout, column, points)]
    if not is_same_nailing:
        finding = _fewer_nails(layout, lent)
        for row in made:
            row.add_finding("k_h1", finding)
    return made


def _name_lender(size: Size, layout: Row, lent: Row) -> None:
    layout.values |= {"lender_series": Value(lent.get("series")), "lender_nailing": Value(lent.get("nailing"))}
    size.layouts[layout.get("nailing")] = layout


def _fewer_nails(layout: Row, lent: Row) -> Finding:
    evidence = (
        f"The ETA refers to the tables of {lent.get('family')} without saying which. This hanger's "
        f"{layout.get('n_h')} header nails are too few for full nailing there, so k_H,1 is that for partial "
        f"nailing, with {lent.get('n_h')}."
    )
    return Finding("borrowed_by_nail_count", evidence, "suspect")


def as_other(size: Size, sizes: Sizes, rows: Rows) -> list[Row]:
    """For a hanger whose downward capacity is printed as `as HGUS48`: that one's k_H,1."""
    wanted = size.first.get("name"), size.span, "down"
    names = {
        tested.get("same_as")
        for tested in rows.of("capacity")
        if "same_as" in tested.values and (tested.get("model"), span_of(tested), tested.get("direction")) == wanted
    }
    for other in sizes.of(size.family) if names else ():
        lent = [row for row in other.factors if row.get("nailing") == "full"]
        if other.first.get("name") in names and len(lent) == 1:
            layout = size.layouts.get("full") or bare_layout(size, "full")
            _name_lender(size, layout, lent[0])
            return [for_all_widths(size, layout, lent[0].values["k_h1"], lent[0].table)]
    return []
