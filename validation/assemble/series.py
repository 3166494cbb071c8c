"""Hangers that are bent from one blank to a range of widths, each range with its series of form factors."""

from typing import Any

from hangerdb.pipeline.numbers import number, show, size_key
from hangerdb.validation.assemble.hangers import as_product, put, size_of, with_all_articles
from hangerdb.validation.assemble.sizes import picked
from hangerdb.validation.rows import Finding, Row, Rows, Value
from hangerdb.validation.rules.series import CONSTANT, grouped

DESIGN = ("family", "variant", "flanges", "blank_mm")
OF_THE_RANGE = (
    "variant",
    "flanges",
    "blank_mm",
    "joist_flap_mm",
    "thickness_mm",
    "n_bolt_holes",
    "bolt_hole_mm",
    "series",
)
"""What a product takes over from the range that it is cut from."""
OWN = ("k_h1", "k_h2", "e1_mm", "e2_mm")
ROUNDING_MM = 1.5
"""B + 2H may differ by this much from the blank, as names round the height."""


def hangers_of_series(rows: Rows) -> list[Row]:
    """A hanger for each listed range, for each series that no range lists, and for each article."""
    factors = rows.by_kind["form_factors"] = _joined(rows.of("form_factors"))
    products = rows.by_kind.pop("product", [])
    ranges = rows.by_kind.pop("size_range", [])
    for row in ranges:
        _add_blank(row)
    _complete(factors, rows, [*products, *ranges])
    for row in factors:
        row.values |= {name: Value(None) for name in ("n_h", "n_j", "k_h1") if name not in row.values}
    _share(ranges, factors, "flanges")
    _share(factors, ranges, "flanges")
    _share(ranges, factors, "variant")
    for series in grouped(factors, (*DESIGN, "nailing")).values():
        _mend_flaps(series)
    by_flap = all(row.get("joist_flap_mm") for row in (*ranges, *factors[:1]))
    for row in (*factors, *ranges):
        put(row, series=_series(row, by_flap))
    series_rows = {key[0]: members for key, members in grouped(factors, ("series",), "width_mm").items()}
    listed = {row.get("series") for row in ranges}
    unlisted = (members for series, members in series_rows.items() if series not in listed)
    ranges += [_range_of(members) for members in unlisted if not (listed and _is_stray(members))]
    hangers = [_as_hanger(row, series_rows.get(row.get("series"), [])) for row in ranges]
    _note_unlisted_widths(hangers, series_rows)
    return [*hangers, *with_all_articles(_product(row, hangers) for row in products)]


def _joined(factors: list[Row]) -> list[Row]:
    """One row for a size whose factors stand in several tables, such as one for each direction."""
    kept = []
    for first, *others in grouped(factors, (*DESIGN, "width_mm", "nailing")).values():
        kept.append(first)
        for row in others:
            if any(name in first.values and name in row.values for name in OWN):
                kept.append(row)
            else:
                first.values = row.values | first.values
    return factors if len(kept) == len(factors) else kept


def _complete(factors: list[Row], rows: Rows, sizes: list[Row]) -> None:
    """Give a series the counts and factors that another table states once for its blank or product."""
    statements = rows.of("stated_factors") if factors else []
    named = {size_key(size.get("name")): size for size in sizes if size.get("name")}
    lacking = [row for row in factors if statements or any(name not in row.values for name in CONSTANT)]
    by_size = grouped(lacking, ("family", "nailing", "width_mm", "height_mm"))
    by_blank = grouped(lacking, ("family", "nailing", "blank_mm"))
    used = set()
    for source in (*statements, *sizes) if lacking else ():
        product = named.get(size_key(source.get("name") or f"{source.get('family')}{source.get('label')}"), source)
        case = (source.get("family"), source.get("nailing") or "full")
        takers = by_size.get((*case, product.get("width_mm"), product.get("height_mm")), [])
        if "width_mm" not in product.values and (blank := source.get("blank_mm") or number(source.get("label") or "")):
            takers = [*takers, *by_blank.get((*case, blank), ())]
        for row in takers:
            if all(source.get(name) in (None, row.get(name)) for name in ("flanges", "variant")):
                row.values = picked(source, *CONSTANT, *OWN, "e_j0_mm") | row.values
                used.add(source)
    statements[:] = [statement for statement in statements if statement not in used]


def _nominal_size(row: Row) -> tuple[float, float] | None:
    width, height = row.get("width_mm"), row.get("height_mm") or row.get("joist_flap_mm")
    return (width, height) if width and height else None


def _add_blank(row: Row) -> None:
    """Give a range that is listed by its nominal size the blank of that size."""
    if "blank_mm" not in row.values and (size := _nominal_size(row)):
        put(row, blank_mm=size[0] + 2 * size[1])


def _share(takers: list[Row], givers: list[Row], name: str) -> None:
    """Where only one kind of table states the flanges or variant of a blank, and states just one, it holds for both."""
    by_blank = grouped(givers, ("family", "blank_mm"))
    for key, rows in grouped(takers, ("family", "blank_mm")).items():
        stated = {row.get(name) for row in by_blank.get(key, ())}
        if len(stated) == 1 and not any(row.get(name) for row in rows):
            for row in rows:
                put(row, **{name: next(iter(stated))})


def _mend_flaps(series: list[Row]) -> None:
    """A joist flap that neither neighbour has is that of the neighbours with the same blank, nails and k_H,2."""
    for index, row in enumerate(series):
        printed = row.values.get("joist_flap_mm")
        beside = [*series[max(index - 1, 0) : index], *series[index + 1 : index + 2]]
        if printed is None or any(printed.value and other.get("joist_flap_mm") == printed.value for other in beside):
            continue
        alike = [other for other in beside if all(row.get(name) in (None, other.get(name)) for name in CONSTANT)]
        flaps = {other.get("joist_flap_mm") for other in alike} - {None}
        if len(flaps) == 1 and sum(other.get("joist_flap_mm") in flaps for other in series) > 2:
            flap = flaps.pop()
            evidence = f"The row continues those with a joist flap of {show(flap)}, and has their blank and nails."
            finding = Finding("wrong_joist_flap", evidence, "repaired", suggestion=show(flap))
            row.values["joist_flap_mm"] = Value(flap, printed.cell, [finding])


def _series(row: Row, by_flap: bool) -> str:
    """`ESSVE 320 internal`, `BB08 320/130 external`."""
    lengths = (row.get("blank_mm"), row.get("joist_flap_mm") if by_flap else None)
    size = "/".join(show(length) for length in lengths if length)
    return " ".join(filter(None, (row.get("family"), size, row.get("flanges"), row.get("variant"))))


def _is_stray(series: list[Row]) -> bool:
    """One size that no listed range has may be a misprinted blank: it is reported, and gives no hanger."""
    return len({row.get("width_mm") for row in series}) == 1


def _range_of(series: list[Row]) -> Row:
    """The range of a series that no table lists: from its narrowest row to its widest."""
    narrowest, widest = series[0].values, series[-1].values
    values = {name: narrowest[name] for name in (*DESIGN, "joist_flap_mm", "series") if name in narrowest}
    values |= {"width_min_mm": narrowest["width_mm"], "width_max_mm": widest["width_mm"]}
    if "height_mm" in narrowest and "height_mm" in widest:
        values |= {"height_min_mm": widest["height_mm"], "height_max_mm": narrowest["height_mm"]}
    return Row("size_range", series[0].table, values)


def _as_hanger(row: Row, series: list[Row]) -> Row:
    """A range is named after its nominal size, else after its blank."""
    values = {name: held for name, held in row.values.items() if name not in ("width_mm", "height_mm")}
    hanger, family = Row("hangers", row.table, values), row.get("family")
    nominal = _nominal_size(row)
    size = size_of(*nominal) if nominal else show(row.get("blank_mm") or "")
    printed = next((other.get("thickness_mm") for other in (row, *series) if other.get("thickness_mm")), None)
    put(hanger, name=f"{family} {size}".strip(), thickness_mm=printed)
    if not series:
        del hanger.values["series"]
        hanger.add_finding("name", Finding("no_form_factors", "No table gives form factors for this range."))
    return hanger


def _note_unlisted_widths(hangers: list[Row], series_rows: dict[Any, list[Row]]) -> None:
    evidence = "The width lies outside the range that the ETA lists for this hanger."
    ranges = grouped(hangers, ("series",))
    for series, members in series_rows.items():
        for row in members:
            if not any(_covers(hanger, row.get("width_mm")) for hanger in ranges.get((series,), ())):
                row.add_finding("width_mm", Finding("outside_range", evidence))


def _covers(hanger: Row, width: float) -> bool:
    return bool((hanger.get("width_min_mm") or width) <= width <= (hanger.get("width_max_mm") or width))


def _product(row: Row, ranges: list[Row]) -> Row:
    """An article with the series of the one range that it can be cut from."""
    width, height = row.get("width_mm"), row.get("height_mm")
    fitting = [hanger for hanger in ranges if width and height and _can_be_cut(row, hanger)]
    if row.get("flanges") is None and any(hanger.get("flanges") == "external" for hanger in fitting):
        fitting = [hanger for hanger in fitting if hanger.get("flanges") == "external"]  # Only "inside" is ever said.
    flanges = fitting[0].get("flanges") if len(fitting) == 1 else row.get("flanges")
    family = fitting[0].get("family") if len(fitting) == 1 else row.get("family")
    hanger = as_product(row, f"{family} {size_of(width, height)}{' inside' if flanges == 'internal' else ''}")
    if len(fitting) == 1:
        hanger.values |= {name: held for name, held in fitting[0].values.items() if name in ("family", *OF_THE_RANGE)}
    else:
        evidence = f"{len(fitting) or 'No'} ranges of the ETA have this width and height, so it has no form factors."
        hanger.add_finding("name", Finding("no_form_factors", evidence))
    return hanger


def _can_be_cut(product: Row, hanger: Row) -> bool:
    width = product.get("width_mm")
    blank = product.get("blank_mm") or width + 2 * product.get("height_mm")
    agrees = all(product.get(name) in (None, hanger.get(name)) for name in ("flanges", "thickness_mm"))
    return agrees and abs(blank - (hanger.get("blank_mm") or 0)) <= ROUNDING_MM and _covers(hanger, width)
