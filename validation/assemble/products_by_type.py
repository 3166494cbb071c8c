"""Hangers whose capacities are tabulated by type: `240-65 U/I`."""

from collections import defaultdict

from hangerdb.pipeline.numbers import show
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.shapes.type_names import SIZED, sides_of
from hangerdb.validation.assemble.products_common import as_product, merged, profile_thickness, put, size_of
from hangerdb.validation.rows import Finding, Row, Rows

BEND_MM = 2
"""B + 2H may differ by this much from the blank that a type is named after."""


def assemble(rows: Rows, products: list[Row], capacities: list[Row], profile: Profile | None) -> None:
    """A hanger for each listed size, and one without a size for each type that lists none."""
    models = _models(capacities)
    first: dict[str, Row] = {}
    for row in capacities:
        names = row.values.pop("type").value.split(";")
        first = dict.fromkeys(names, row) | first
        for model in dict.fromkeys(models[name] for name in names):
            capacity = Row("tabulated_capacities", row.table, dict(row.values))
            put(capacity, model=model)
            rows.of(capacity.kind).append(capacity)
    hangers = []
    for name, model in models.items():
        listed = [row for row in products if row.get("type") == name]
        of_type = [_sized(row) for row in listed]
        for designation, flanges in sides_of(name):
            if not any(row.get("designation") in (designation, name) for row in listed):
                of_type.append(_unsized(designation, flanges, first[name]))
        for hanger in of_type:
            put(
                hanger,
                model=model,
                thickness_mm=hanger.get("thickness_mm") or profile_thickness(hanger.get("family"), profile),
            )
            hanger.get("aliases").append(name)
            put(hanger, aliases=list(dict.fromkeys(hanger.get("aliases"))))
            _add_blank(hanger, name)
        hangers += of_type
    rows.of("hangers").extend(merged(hangers))


def _models(capacities: list[Row]) -> dict[str, str]:
    """The model of each type. Types that share all their tables are one model, named after them all."""
    tables: dict[str, set[int | None]] = defaultdict(set)
    for row in capacities:
        for name in row.get("type").split(";"):
            tables[name].add(row.table)
    return {name: ", ".join(other for other in tables if tables[other] == own) for name, own in tables.items()}


def _full_name(family: str, designation: str) -> str:
    return designation if designation.startswith(family) else f"{family} {designation}"


def _sized(row: Row) -> Row:
    name = _full_name(row.get("family"), row.get("designation"))
    hanger = as_product(row, f"{name} {size_of(row.get('width_mm'), row.get('height_mm'))}")
    put(hanger, aliases=[name])
    return hanger


def _unsized(designation: str, flanges: str | None, capacity: Row) -> Row:
    hanger, family = Row("hangers", capacity.table, {}), capacity.get("family")
    put(hanger, name=_full_name(family, designation), family=family, flanges=flanges or capacity.get("flanges"))
    put(hanger, aliases=[])
    return hanger


def _add_blank(hanger: Row, name: str) -> None:
    """The blank that the type is named after, and a finding where a size does not add up to it."""
    named = SIZED.fullmatch(name)
    if named is None or "blank_mm" in hanger.values:
        return
    blank, width, height = float(named["blank"]), hanger.get("width_mm"), hanger.get("height_mm")
    put(hanger, blank_mm=blank)
    if width and height and abs(width + 2 * height - blank) > BEND_MM:
        evidence = f"B + 2H is {show(width + 2 * height)}, and the type is named after a blank of {show(blank)}."
        hanger.add_finding("height_mm", Finding("size_against_blank", evidence))
