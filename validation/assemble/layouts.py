"""One nail layout for each size and nailing: the counts that its tables agree on, and the factors made for them."""

from collections import Counter

from hangerdb.validation.assemble.repeats import agreed, cite, differ, held, with_finding
from hangerdb.validation.assemble.sizes import Size, picked
from hangerdb.validation.assemble.statements import COUNTS
from hangerdb.validation.rows import Finding, Row, Value

MADE_FOR = {"k_h1": "n_h", "k_h2": "n_h", "n_j_ef1": "n_j", "n_j_ef2": "n_j"}
"""The count that each factor follows from."""
CONSTANT = ("k_h2", "n_j_ef1", "n_j_ef2")


def layouts_of(size: Size, siblings: list[Size]) -> dict[str, Row]:
    """The size's layouts by nailing. `siblings` are the sizes of its family."""
    _compare_sizes(size)
    layouts = {}
    for nailing in ("full", "partial"):
        sources = sources_of(size, nailing)
        has_holes = nailing == "full" and size.first.get("n_j") and size.first.get("n_bolt_holes")
        if sources or has_holes:
            layouts[nailing] = _layout(size, nailing, sources, siblings)
    if layouts.keys() == {"full", "partial"}:
        _doubt_partial(size, layouts)
    return layouts


def sources_of(size: Size, nailing: str) -> list[Row]:
    """The statements and grid headers for that nailing. A number of nails is n_H, unless it is that of all holes."""
    sources = [*size.statements, *(header for column in size.columns for header in column.headers)]
    return [
        Row(row.kind, row.table, row.values | {"n_h": row.values["n_nails"]})
        if row.get("n_nails") not in (None, size.first.get("n_nails"))
        else row
        for row in sources
        if row.get("nailing") == nailing
    ]


def bare_layout(size: Size, nailing: str) -> Row:
    """A layout with the size's keys, and for full nailing its holes."""
    values = picked(size.first, "family", "variant", "blank_mm", *(COUNTS if nailing == "full" else ()))
    values |= size.widths | {"nailing": Value(nailing), "series": Value(size.series)}
    return Row("nail_layouts", size.first.table, values)


def _layout(size: Size, nailing: str, sources: list[Row], siblings: list[Size]) -> Row:
    layout = bare_layout(size, nailing)
    for name in COUNTS:
        holes = held(size.hangers, name) if nailing == "full" else []
        foreign = _of_other_bands(size, siblings, nailing, name)
        stated = [value for value in held(sources, name) if value.value not in foreign]
        if count := agreed(name, [*holes, *stated]):
            layout.values[name] = count
    for name in CONSTANT:
        values = [for_count(row.values[name], name, row, layout) for row in sources if name in row.values]
        if factor := agreed(name, values) or _usual(size, nailing, name):
            layout.values[name] = factor
    layout.table = next((row.table for row in sources if row.kind == "stated_factors"), layout.table)
    return layout


def _of_other_bands(size: Size, siblings: list[Size], nailing: str, name: str) -> set[int]:
    """The lower counts of the same height in other bands of width. A table for all bands may print just those."""

    def counts(of: Size) -> set[int]:
        return {row.get(name) for row in of.statements if row.get("band") and row.get("nailing") == nailing} - {None}

    own = min(counts(size), default=0)
    return {count for other in siblings if own and other.key == size.key for count in counts(other) if count < own}


def for_count(factor: Value, name: str, source: Row, layout: Row) -> Value:
    """The factor, with a finding if its table gives it for another number of nails than is used."""
    finding = count_finding(name, source, layout)
    return with_finding(factor, finding) if finding else factor


def count_finding(name: str, source: Row, layout: Row) -> Finding | None:
    """A factor for more nails than are used is doubted. One for fewer is on the safe side."""
    count = MADE_FOR[name]
    stated, used = source.get(count), layout.get(count)
    if stated is None or used is None or stated == used:
        return None
    if stated < used:
        return Finding("factor_for_other_count", f"{name} is printed for fewer nails than this hanger has.")
    evidence = f"{name} is printed for {count} = {stated}, and another table gives this hanger {used}."
    return Finding("factor_for_other_count", evidence, "suspect")


def _usual(size: Size, nailing: str, name: str) -> Value | None:
    """The commonest value of a factor that the grid prints at every width."""
    points = (point for column in size.columns if column.header.get("nailing") == nailing for point in column.points)
    values = [value for value in held(points, name) if value.value is not None]
    times = Counter(value.value for value in values)
    return max(values, key=lambda value: (times[value.value], -value.value), default=None)


def _doubt_partial(size: Size, layouts: dict[str, Row]) -> None:
    """Partial nailing is a share of full nailing. Where the factors' tables count more holes, so may their share."""
    full, partial = layouts["full"], layouts["partial"]
    for name in COUNTS:
        stated = [count for row in sources_of(size, "full") if (count := row.get(name))]
        if (
            stated
            and partial.get(name)
            and min(stated) > (full.get(name) or 0)
            and 2 * partial.get(name) > full.get(name)
        ):
            evidence = (
                f"The tables of factors take {name} for full nailing as {min(stated)}, and it is {full.get(name)}."
            )
            partial.add_finding(name, Finding("factor_for_other_count", evidence, "suspect"))


def _compare_sizes(size: Size) -> None:
    """Blank and height beside a factor only name the size. Take a blank that is new, and note what differs."""
    for statement in size.statements:
        for name, listed in (("blank_mm", "blank_mm"), ("height_mm", "height_min_mm")):
            if statement.get(name) is None:
                continue
            if size.first.get(listed) is None:
                size.first.values[listed] = statement.values[name]
            elif differ(statement.values[name], size.first.values[listed]):
                both = cite([size.first.values[listed], statement.values[name]])
                evidence = f"{name} is printed as {both}. No equation uses it, and the first is kept."
                size.first.add_finding(listed, Finding("tables_disagree", evidence, cell=statement.values[name].cell))
