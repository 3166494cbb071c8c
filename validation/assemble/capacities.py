"""Printed capacities, and the hangers that they are for."""

import re
from collections.abc import Iterator

from hangerdb.pipeline.numbers import number, show, size_key
from hangerdb.validation.assemble.repeats import agreed, once, with_finding
from hangerdb.validation.assemble.sizes import HEIGHTS, WIDTHS, covers, picked, span_of
from hangerdb.validation.rows import Finding, Row, Rows, Value
from hangerdb.validation.schemas import DATA_TABLES


def add_capacities(rows: Rows, hangers: list[Row]) -> None:
    """Make the printed values `tabulated_capacities`, and give each its hangers."""
    tested = [row for row in rows.of("capacity") if "same_as" not in row.values]
    _note_unresolved(rows)
    linked: set[tuple[object, ...]] = set()
    for row in sorted(tested, key=lambda row: row.get("nailing") == "partial"):
        family = (
            [hanger for hanger in hangers if hanger.get("family") == row.get("family")]
            if "type" not in row.values
            else []
        )
        _mend_swapped(row, family)
        if "type" not in row.values and (product := (row.get("model"), span_of(row))) not in linked:
            linked.add(product)
            hangers += _link(row, family, rows.of("form_factors"))
    tested += _family_values(rows, hangers, tested)
    made = (Row("tabulated_capacities", row.table, row.values) for row in tested)
    rows.of("tabulated_capacities").extend(once(made, DATA_TABLES["tabulated_capacities"].keys, rows.findings))


def _note_unresolved(rows: Rows) -> None:
    """Report a cell such as `as HGUS48` that has given its hanger no k_H,1."""
    borrowing = {(row.get("family"), span_of(row)) for row in rows.of("nail_layouts") if row.get("lender_series")}
    for row in rows.of("capacity"):
        if "same_as" in row.values and (row.get("family"), span_of(row)) not in borrowing:
            evidence = "The cell holds no number, and names no hanger whose k_H,1 could be used."
            row.add_finding("same_as", Finding("unmatched_row", evidence, "missing"))


def _numbers(row: Row) -> list[float]:
    """The numbers in a model's name, after its family."""
    found = re.findall(r"\d+(?:[.,]\d+)?", row.get("model").removeprefix(row.get("family") or ""))
    return [value for text in found if (value := number(text)) is not None]


def _ranges(row: Row, family: list[Row]) -> list[Row]:
    """The listed hangers of the blank that the model is named for."""
    return [h for h in family if h.get("blank_mm") in _numbers(row)[:1] and "label" in h.values]


def _mend_swapped(row: Row, family: list[Row]) -> None:
    """A range of heights at one width, for a hanger that is listed with that one height and such a range of widths."""
    (low, high), width = map(row.get, HEIGHTS), row.get("width_min_mm")
    if not (low and high and low < high and width == row.get("width_max_mm")):
        return
    if any(h.get("height_max_mm") == width and covers(h, high) and not covers(h, width) for h in _ranges(row, family)):
        evidence = "Width and height stand in each other's column, as the table of sizes shows."
        finding = Finding("swapped_cells", evidence, "repaired", suggestion=f"{show(low)}-{show(high)}")
        for across, up in zip(WIDTHS, HEIGHTS, strict=True):
            row.values[across], row.values[up] = with_finding(row.values[up], finding), row.values[across]


def _link(row: Row, family: list[Row], factors: list[Row]) -> list[Row]:
    """Give the row's model to the listed hangers that it is. If there is none, return a new one."""
    model, (low, high) = row.get("model"), span_of(row)
    names = {size_key(name) for name in _spelt_out(model)}
    named = [h for h in family if _is_called(h, names) and span_of(h)[0] <= high and low <= span_of(h)[1]]
    ranges = _ranges(row, family) if row.get("width_min_mm") else []
    whole = [h for h in ranges if low <= span_of(h)[0] and span_of(h)[1] <= high]
    for hanger in named or whole:
        hanger.values["model"] = row.values["model"]
        if not named:
            hanger.values["aliases"] = Value([model])
    return [] if named or whole else [_product(row, ranges, family, factors)]


def _is_called(hanger: Row, names: set[str]) -> bool:
    return any(size_key(name) in names for name in (hanger.get("name"), *(hanger.get("article_numbers") or ())))


def _spelt_out(model: str) -> list[str]:
    """`ETC434G/D` is `ETC434G` and `ETC434D`."""
    both = re.fullmatch(r"(.*\d[A-Z]*)([A-Z])/([A-Z])", model)
    return [model, both[1] + both[2], both[1] + both[3]] if both else [model]


def _product(row: Row, ranges: list[Row], family: list[Row], factors: list[Row]) -> Row:
    """A tested product. It has the holes and form factors of the range that lists or tabulates its width."""
    own = picked(row, "family", "model", *WIDTHS, *HEIGHTS) | {"name": row.values["model"]}
    within = next((hanger for hanger in ranges if covers(hanger, row.get("width_min_mm"))), None)
    within = within or next((hanger for hanger in ranges if _tabulates(hanger, row, factors)), None)
    if within:
        shared = {name: value for name, value in within.values.items() if name not in ("label", "aliases")}
        return Row("hangers", row.table, shared | own | {"range": within.values["name"]})
    if ranges:
        evidence = "The tested size lies outside the widths listed for its blank. No form factors are used for it."
        own["width_min_mm"] = with_finding(own["width_min_mm"], Finding("outside_range", evidence))
        own |= picked(ranges[0], "blank_mm") | {"range": ranges[0].values["name"]}
    counts = () if row.get("nailing") == "partial" else ("n_h", "n_j")
    listed = (*counts, "article_numbers", "flanges", "thickness_mm", "blank_mm", "depth_mm")
    return Row("hangers", row.table, _sizes_in_name(row, family) | picked(row, *listed) | own)


def _tabulates(hanger: Row, tested: Row, factors: list[Row]) -> bool:
    """Whether the range has the tested product's nails, and a k_H,1 for just its width."""
    series, width = hanger.get("series"), tested.get("width_min_mm")
    same_nails = all(hanger.get(name) == tested.get(name) for name in ("n_h", "n_j"))
    return same_nails and any(row.get("width_mm") == width and row.get("series") == series for row in factors)


def _sizes_in_name(row: Row, family: list[Row]) -> dict[str, Value]:
    """For a product that only a heading describes: `SAE250/38/1,5` is blank/width/steel, `SBE45/168` width/height."""
    numbers = _numbers(row)
    if len(numbers) < 2 or row.get("width_min_mm") or not _says_size(row):
        return {}
    if _ranges(row, family):
        sizes = dict.fromkeys(WIDTHS, numbers[1]) | dict.fromkeys(HEIGHTS, (numbers[0] - numbers[1]) / 2)
        sizes |= {"blank_mm": numbers[0]} | dict(zip(("thickness_mm",), numbers[2:], strict=False))
    else:
        sizes = dict.fromkeys(WIDTHS, numbers[0]) | dict.fromkeys(HEIGHTS, numbers[1])
    return {name: Value(size) for name, size in sizes.items()}


def _says_size(row: Row) -> bool:
    """A name in a table of products is only a name, unless it has the form `60x130`."""
    return (
        row.values["model"].cell is None
        or ("timber" in row.values and row.get("density_kg_m3"))
        or bool(re.search(r"\d\d ?[x×] ?\d\d", row.get("model")))
    )


def _family_values(rows: Rows, hangers: list[Row], tested: list[Row]) -> Iterator[Row]:
    """A value that is printed for a whole family holds for each hanger, or is a second printing of its own value."""
    for row in rows.of("family_value"):
        own = [t for t in tested if all(t.get(name) == row.get(name) for name in ("family", "direction"))]
        for other in own:
            other.values = picked(row, "fastener") | other.values
            if _nail_size(other) == _nail_size(row):
                value = agreed("value_kn", [other.values["value_kn"], row.values["value_kn"]])
                other.values |= picked(row, "fastener") | ({"value_kn": value} if value else {})
        for hanger in hangers if not own else ():
            if hanger.get("family") == row.get("family"):
                model = hanger.values.setdefault("model", hanger.values["name"])
                yield Row(row.kind, row.table, row.values | {"model": Value(model.value)})


def _nail_size(row: Row) -> str:
    return str(row.get("fastener")).split()[0]
