"""Strap hangers: their parameters, and the nails of their patterns."""

from hangerdb.pipeline.numbers import first_number, show, size_key
from hangerdb.validation.assemble.repeats import agreed, cite, differ, with_finding
from hangerdb.validation.assemble.sizes import HEIGHTS, WIDTHS, covers, picked
from hangerdb.validation.rows import Finding, Row, Rows, Value

ROUNDED_MM = 0.051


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


def match_nails(rows: Rows) -> None:
    """Name a pattern's nail as the tables of nail values do, if just one has its length and shank."""
    listed = {row.get("nail") for row in rows.of("nail_capacities")}
    for name in ("header_nail", "joist_nail"):
        for nail in {row.get(name) for row in rows.of("nail_patterns")} - {None, *listed}:
            alike = [other for other in listed if other.partition("x")[2] == nail.partition("x")[2]]
            finding = _other_nail(nail, alike[0]) if len(alike) == 1 else None
            for row in rows.of("nail_patterns"):
                if finding and row.get(name) == nail:
                    row.add_finding(name, finding)
                    row.values[name].value = alike[0]


def _other_nail(nail: str, listed: str) -> Finding | None:
    """A rounded diameter is the same nail. A thicker nail carries no less than the listed one."""
    excess = (first_number(nail) or 0) - (first_number(listed) or 0)
    if abs(excess) <= ROUNDED_MM:
        evidence = f"The tables of nail values give its diameter more exactly, as {listed}."
        return Finding("name_differs", evidence, "repaired", suggestion=listed)
    evidence = f"The tables of nail values have no {nail}. The thinner {listed} is used."
    return Finding("tables_disagree", evidence, "suspect", suggestion=listed) if excess > 0 else None
