"""Hangers that the tables of tested values and strap parameters name, and what a profile adds to all hangers."""

import re
from collections.abc import Iterator, Mapping

from pipeline.numbers import number, show
from pipeline.profile.families import Family, Special
from pipeline.shapes.designations import size_key
from validation.assemble.sections.repeats import agreed, cite, differ, once, with_finding
from validation.assemble.sections.sizes import HEIGHTS, WIDTHS, covers, picked, span_of
from validation.rows import Finding, Row, Rows, Value
from validation.schemas import DATA_TABLES


def add_tested(rows: Rows, hangers: list[Row]) -> None:
    """Make the tested values `tabulated_capacities`, and give each its hangers."""
    tested = [row for row in rows.of("tested_value") if "same_as" not in row.values]
    linked: set[tuple[object, ...]] = set()
    for row in tested:
        family = [hanger for hanger in hangers if hanger.get("family") == row.get("family")]
        _mend_swapped(row, family)
        if (product := (row.get("model"), span_of(row))) not in linked:
            linked.add(product)
            hangers += _link(row, family)
    tested += _family_values(rows, hangers, tested)
    made = (Row("tabulated_capacities", row.table, row.values) for row in tested)
    rows.of("tabulated_capacities").extend(once(made, DATA_TABLES["tabulated_capacities"].keys, rows.findings))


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


def _link(row: Row, family: list[Row]) -> list[Row]:
    """Give the row's model to the listed hangers that it is. If there is none, return a new one."""
    model, (low, high) = row.get("model"), span_of(row)
    names = {size_key(name) for name in _spelt_out(model)}
    named = [h for h in family if size_key(h.get("name")) in names and span_of(h)[0] <= high and low <= span_of(h)[1]]
    ranges = _ranges(row, family) if row.get("width_min_mm") else []
    whole = [h for h in ranges if low <= span_of(h)[0] and span_of(h)[1] <= high]
    for hanger in named or whole:
        hanger.values["model"] = row.values["model"]
        if not named:
            hanger.values["aliases"] = Value([model])
    return [] if named or whole else [_product(row, ranges, family)]


def _spelt_out(model: str) -> list[str]:
    """`ETC434G/D` is `ETC434G` and `ETC434D`."""
    both = re.fullmatch(r"(.*\d[A-Z]*)([A-Z])/([A-Z])", model)
    return [model, both[1] + both[2], both[1] + both[3]] if both else [model]


def _product(row: Row, ranges: list[Row], family: list[Row]) -> Row:
    """A tested product. Within a listed range it has that range's holes and form factors too."""
    own = picked(row, "family", "model", *WIDTHS, *HEIGHTS) | {"name": row.values["model"]}
    within = next((hanger for hanger in ranges if covers(hanger, row.get("width_min_mm"))), None)
    if within:
        shared = {name: value for name, value in within.values.items() if name not in ("label", "aliases")}
        return Row("hangers", row.table, shared | own | {"range": within.values["name"]})
    if ranges:
        evidence = "The tested size lies outside the widths listed for its blank. No form factors are used for it."
        own["width_min_mm"] = with_finding(own["width_min_mm"], Finding("outside_range", evidence))
        own |= picked(ranges[0], "blank_mm") | {"range": ranges[0].values["name"]}
    return Row("hangers", row.table, _sizes_in_name(row, family) | picked(row, "n_h", "n_j") | own)


def _sizes_in_name(row: Row, family: list[Row]) -> dict[str, Value]:
    """For a product that only a heading describes: `SAE250/38/1,5` is blank/width/steel, `SBE45/168` width/height."""
    numbers = _numbers(row)
    if len(numbers) < 2 or row.get("width_min_mm"):
        return {}
    if _ranges(row, family):
        sizes = dict.fromkeys(WIDTHS, numbers[1]) | dict.fromkeys(HEIGHTS, (numbers[0] - numbers[1]) / 2)
        sizes |= {"blank_mm": numbers[0]} | dict(zip(("thickness_mm",), numbers[2:], strict=False))
    else:
        sizes = dict.fromkeys(WIDTHS, numbers[0]) | dict.fromkeys(HEIGHTS, numbers[1])
    return {name: Value(size) for name, size in sizes.items()}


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


def add_straps(rows: Rows, hangers: list[Row]) -> None:
    """Give each row of strap parameters its hanger. Parameters hold for their one width, also within a range."""
    families = {row.get("family") for row in rows.of("strap_parameters")}
    for row in rows.of("strap_parameters"):
        family = [hanger for hanger in hangers if hanger.get("family") == row.get("family")]
        named = next((h for h in family if size_key(h.get("name")) == size_key(row.get("model"))), None)
        if named and named.get("width_min_mm") == named.get("width_max_mm"):
            named.values["model"] = row.values["model"]
            _compare_strap(row, named)
        else:
            hangers.append(_strap(row, named, family))
    for hanger in hangers:
        if hanger.get("family") in families and "model" not in hanger.values:
            is_range = hanger.get("width_min_mm") != hanger.get("width_max_mm")
            evidence = (
                "Strap parameters are printed for some of its widths only."
                if is_range
                else "It has no strap parameters."
            )
            hanger.add_finding("name", Finding("no_parameters", evidence))


def _strap(row: Row, named: Row | None, family: list[Row]) -> Row:
    values = picked(row, "family", "model") | {"name": row.values["model"], "thickness_mm": row.values["t_mm"]}
    values |= dict.fromkeys(WIDTHS, row.values["width_mm"]) | dict.fromkeys(HEIGHTS, row.values["height_mm"])
    if named:
        values["name"] = Value(f"{row.get('model')}/{show(row.get('width_mm'))}", row.values["model"].cell)
        values["aliases"] = Value([row.get("model")])
    elif not any(covers(hanger, row.get("width_mm") or 0) and "model" not in hanger.values for hanger in family):
        finding = Finding("size_not_listed", "It has strap parameters, and no table of sizes lists it.")
        values["name"] = with_finding(values["name"], finding)
    return Row("hangers", row.table, values)


def _compare_strap(row: Row, hanger: Row) -> None:
    """Width and thickness enter the equations, and the height does not."""
    for name, listed in (("width_mm", "width_max_mm"), ("t_mm", "thickness_mm")):
        if row.get(name) and hanger.get(listed) and (value := agreed(name, [row.values[name], hanger.values[listed]])):
            row.values[name] = value
    ours, theirs = row.values["height_mm"], hanger.values.get("height_min_mm")
    if ours.value and theirs and theirs.value and differ(ours, theirs):
        evidence = f"height_mm is printed as {cite([ours, theirs])}. No equation uses it."
        row.add_finding("height_mm", Finding("tables_disagree", evidence))


def finished(rows: Rows, hangers: list[Row], families: Mapping[str, Family]) -> list[Row]:
    """The hangers with their one width and height, and with what the profile and the tables of names add."""
    other_names: dict[str, list[str]] = {}
    for row in rows.of("other_name"):
        other_names.setdefault(row.get("name"), []).append(row.get("alias"))
    for hanger in hangers:
        for single, (low, high) in (("width_mm", WIDTHS), ("height_mm", HEIGHTS)):
            if hanger.get(low) is not None and hanger.get(low) == hanger.get(high):
                hanger.values[single] = hanger.values[low]
        hanger.values |= flanges_of(hanger, families)
        _add_thickness(hanger, families)
        _add_aliases(hanger, families, other_names)
    return hangers


def _stated(hanger: Row, families: Mapping[str, Family]) -> list[Family | Special]:
    """What the profile says of the hanger, the most particular first."""
    family = families.get(hanger.get("family"))
    names = {hanger.get(name) for name in ("name", "variant", "range")}
    return [*(special for special in family.special if names.intersection(special.of)), family] if family else []


def flanges_of(hanger: Row, families: Mapping[str, Family]) -> dict[str, Value]:
    """The column `flanges`, if the profile says."""
    return next(({"flanges": Value(part.flanges)} for part in _stated(hanger, families) if part.flanges), {})


def _add_thickness(hanger: Row, families: Mapping[str, Family]) -> None:
    stated = next((part.thickness_mm for part in _stated(hanger, families) if part.thickness_mm), [])
    printed = hanger.get("thickness_mm")
    if printed is None and len(stated) == 1:
        hanger.values["thickness_mm"] = Value(stated[0])
    elif printed is not None and stated and printed not in stated:
        evidence = f"The table gives {show(printed)} mm steel, and the text {' or '.join(map(show, stated))} mm."
        hanger.add_finding("thickness_mm", Finding("thickness_differs", evidence, "suspect"))


def _add_aliases(hanger: Row, families: Mapping[str, Family], other_names: Mapping[str, list[str]]) -> None:
    """The hanger's name under each other name of its family."""
    family, name = hanger.get("family") or "", hanger.get("name")
    spellings = [*(families[family].aliases if family in families else ()), *other_names.get(family, ())]
    renamed = [spelling + name.removeprefix(family) for spelling in spellings if name.startswith(family)]
    if aliases := [alias for alias in dict.fromkeys([*(hanger.get("aliases") or ()), *renamed]) if alias != name]:
        hanger.values["aliases"] = Value(aliases)
