"""Find the size that each column of a width × blank grid is for."""

import re

from hangerdb.pipeline.numbers import SLACK_MM, size_key
from hangerdb.validation.assemble.repeats import once, with_finding
from hangerdb.validation.assemble.sizes import HEIGHTS, WIDTHS, GridColumn, Size, Sizes, covers, picked
from hangerdb.validation.rows import Finding, Row, Rows, Value

_PRODUCT = re.compile(r"(\d+) ?[x×/] ?(\d+)")


def attach_columns(rows: Rows, sizes: Sizes) -> None:
    """Give each column to one size. A column that no listed size fits makes a size of its own."""
    grids: dict[tuple[str, str], list[GridColumn]] = {}
    for column in _columns(rows):
        grids.setdefault((column.header.get("family"), column.header.get("nailing")), []).append(column)
    for (family, _), columns in grids.items():
        in_order = _in_listed_order(columns, sizes.of(family))
        for index, column in enumerate(columns):
            size = in_order[index] if in_order else _best_fit(column, sizes.of(family))
            size = size or _new_size(column, rows, sizes)
            size.columns.append(column)
            if "blank_mm" not in size.first.values:
                size.first.values |= picked(column.header, "blank_mm")


def _columns(rows: Rows) -> list[GridColumn]:
    columns: dict[str, GridColumn] = {}
    for header in rows.of("grid_column"):
        columns.setdefault(header.get("column"), GridColumn([])).headers.append(header)
    for point in once(rows.of("grid_point"), ("column", "width_mm", "width_min_mm"), rows.findings):
        columns[point.get("column")].points.append(point)
    return [column for column in columns.values() if column.points]


def _in_listed_order(columns: list[GridColumn], sizes: list[Size]) -> list[Size]:
    """The sizes, if they are products whose blanks stand over the columns one for one. Such labels may repeat."""
    if len(columns) != len(sizes) or not all(map(_folds_to, columns, sizes)):
        return []
    return sizes


def _folds_to(column: GridColumn, size: Size) -> bool:
    """Whether the size is one product that the column's blank folds to."""
    width, height, blank = (
        size.first.get("width_min_mm"),
        size.first.get("height_min_mm"),
        column.header.get("blank_mm"),
    )
    return bool(height and blank and width == size.span[1] and abs(width + 2 * height - blank) <= SLACK_MM)


def _best_fit(column: GridColumn, sizes: list[Size]) -> Size | None:
    """Of the sizes with the column's label, or else its blank, the one that has most of its widths."""
    label, blank = column.header.get("label") or "", column.header.get("blank_mm")
    fitting = [size for size in sizes if size.key == size_key(label)]
    if not fitting and not _is_article(label):
        fitting = [size for size in sizes if blank and size.first.get("blank_mm") == blank]
        fitting = fitting or _by_count(column, [size for size in sizes if _folds_to(column, size)])
    shared = {size: sum(covers(size.first, width) for width in column.widths) for size in fitting}
    best = max(fitting, key=shared.__getitem__, default=None)
    return best if best and (shared[best] or not column.widths) else None


def _by_count(column: GridColumn, sizes: list[Size]) -> list[Size]:
    """Products of one blank are told apart by their header nails."""
    return sizes if len(sizes) < 2 else [size for size in sizes if size.first.get("n_h") == column.header.get("n_h")]


def _is_article(label: str) -> bool:
    return len(label) >= 5 and label.isdigit()


def _new_size(column: GridColumn, rows: Rows, sizes: Sizes) -> Size:
    """A size with the column's widths. Under an article number it is the product that the list of k_H,2 names."""
    header, label = column.header, column.header.get("label") or ""
    values = picked(header, "family", "blank_mm") | _ends(column)
    name = Value(f"{header.get('family')}{' ' * _is_article(label)}{label}", header.values["label"].cell)
    evidence = "No table of sizes lists it. Its widths are those that have a k_H,1."
    values["name"] = with_finding(name, Finding("size_not_listed", evidence))
    if _is_article(label):
        values["variant"] = header.values["label"]
    elif any(size.key == size_key(label) for size in sizes.of(header.get("family"))) and column.widths:
        doubt = Finding("size_not_listed", "The size is listed, but for none of this column's widths.", "suspect")
        for point in column.points:
            point.add_finding("k_h1", doubt)
        values["variant"] = Value(f"{min(column.widths):g}-{max(column.widths):g}")
    size = sizes.add(label, Row("hangers", header.table, values))
    if _is_article(label):
        _add_article(size, column, rows)
    return size


def _ends(column: GridColumn) -> dict[str, Value]:
    points = sorted((point for point in column.points if point.get("width_mm")), key=lambda p: p.get("width_mm"))
    if not points:
        return picked(column.points[0], *WIDTHS)
    return dict(zip(WIDTHS, (points[0].values["width_mm"], points[-1].values["width_mm"]), strict=True))


def _add_article(size: Size, column: GridColumn, rows: Rows) -> None:
    """Name the product after the one statement whose width and height fold from the column's blank."""
    blank, count = column.header.get("blank_mm") or 0, column.header.get("n_h")
    found = [
        (statement, float(named[1]), float(named[2]))
        for statement in rows.of("stated_factors")
        if statement.get("family") == size.family and (named := _PRODUCT.fullmatch(statement.get("label") or ""))
        if abs(int(named[1]) + 2 * int(named[2]) - blank) <= SLACK_MM
    ]
    if len({(width, height) for _, width, height in found}) > 1:
        found = [each for each in found if count in (each[0].get("n_h"), each[0].get("n_nails"))]
    if len({(width, height) for _, width, height in found}) != 1:
        return
    statement, width, height = found[0]
    cell = statement.values["label"].cell
    values = picked(size.first, "family", "variant", "blank_mm") | {"article_numbers": Value([size.label])}
    values |= dict.fromkeys(WIDTHS, Value(width, cell)) | dict.fromkeys(HEIGHTS, Value(height, cell))
    values["name"] = Value(f"{size.family}{width:g}/{height:g}", cell)
    size.hangers.append(Row("hangers", statement.table, values))
    size.other_label = statement.get("label")
