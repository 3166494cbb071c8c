"""The tables of a catalogue: a family, one fastener and one timber each, and a line for each product."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import product
from typing import NamedTuple

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.catalogue.loads import Loads, Row
from hangerdb.warehouse.catalogue.sizes import Entry
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.names.catalogue import Catalogue, Match, catalogue_of, key

NARROW_SHARE = 0.2
"""The share of a family that may be too narrow for its table's nail. Those get a table with a shorter one."""
PRINTED = """
SELECT DISTINCT h.doc_id, h.family, t.fastener, coalesce(t.timber, t.density_kg_m3::VARCHAR)
FROM history.hangers AS h JOIN history.tabulated_capacities AS t USING (doc_id, model)
WHERE (h.doc_id, h.family) NOT IN (SELECT (doc_id, family) FROM history.hangers WHERE series NOTNULL)
    AND t.support IS DISTINCT FROM 'bolted'
"""
_LENGTH = re.compile(r"(?<=x)\d+")

Family = tuple[str, str | None]
Sizes = dict[Match, list[Entry]]
"""The nailings of each size."""


class Kind(IntEnum):
    """What a line is, in the order of the catalogue."""

    article = 0
    listed = 1
    range = 2


@dataclass(frozen=True)
class Line:
    """One product, or one size that has no article number."""

    kind: Kind
    size: Match
    name: str
    article_number: str | None
    gtin: str | None
    loads: Mapping[str, Row]
    """Its row of the load table for each nailing."""

    @property
    def carries(self) -> bool:
        """Whether it has a downward capacity."""
        return any(row["status"] != "unavailable" for row in self.loads.values())


@dataclass
class Table:
    """The products of a family under one set of conditions."""

    doc_id: str
    family: str | None
    conditions: Conditions
    lines: list[Line]
    left_out: list[Line] = field(default_factory=list)
    """The sizes within ranges that have no downward capacity in any table of the family."""

    @property
    def rows(self) -> list[Row]:
        """The rows of the load table that have a downward capacity; all, if none has."""
        rows = [row for line in self.lines for row in line.loads.values()]
        return [row for row in rows if row["status"] != "unavailable"] or rows


class _Plan(NamedTuple):
    """A table to compute: each size with the conditions that give it the table's fastener."""

    family: Family
    conditions: Conditions
    sizes: dict[Match, Conditions]


def catalogue_tables(
    warehouse: Warehouse, loads: Loads, entries: Sequence[Entry], conditions: Sequence[Conditions], *, any_timber: bool
) -> list[Table]:
    """The tables of these sizes, families with articles first. `any_timber` adds the timbers that an ETA prints."""
    families: dict[Family, Sizes] = defaultdict(dict)
    for entry in entries:
        families[entry.hanger.doc_id, entry.hanger.family].setdefault(entry.size, []).append(entry)
    printed = warehouse.connection.execute(PRINTED).fetchall()
    wanted = [
        (family, one)
        for family in families
        for asked in conditions
        for one in _as_printed(asked, [row[2:] for row in printed if row[:2] == family], any_timber)
    ]
    loads.rows((entry, one) for family, one in wanted for own in families[family].values() for entry in own)
    plans = [plan for family, one in wanted for plan in _by_fastener(loads, family, families[family], one)]
    loads.rows((e, one) for plan in plans for size, one in plan.sizes.items() for e in families[plan.family][size])

    tables: dict[Family, list[Table]] = defaultdict(list)
    catalogue = catalogue_of(warehouse)
    for plan in plans:
        rows = {
            size: {e.nailing: loads[e, one] for e in families[plan.family][size]} for size, one in plan.sizes.items()
        }
        lines = [line for size, own in rows.items() for line in _lines(catalogue, size, own)]
        tables[plan.family].append(Table(*plan.family, plan.conditions, sorted(lines, key=_order)))
    tidy = [_without_empty_lines(own) for own in tables.values()]
    tidy.sort(key=lambda own: not any(line.kind == Kind.article for table in own for line in table.lines))
    return [table for own in tidy for table in own]


def _as_printed(asked: Conditions, printed: Sequence[tuple[str | None, ...]], any_timber: bool) -> list[Conditions]:
    """Where an ETA prints capacities by fastener or timber and the user named none, a table for each."""
    named = {"fastener": asked.fastener or asked.fv or asked.bolts, "timber": not any_timber}
    choices = []
    for at, name in enumerate(named):
        texts = sorted({text for row in printed if (text := row[at])}, key=_natural)
        choices.append([{name: text} for text in texts if not named[name] and (len(texts) > 1 or at)] or [{}])
    found = []
    for fastener, timber in product(*choices):
        try:
            found.append(replace(asked, **fastener, **timber))  # type: ignore[arg-type]
        except UsageError:  # The table names it in words that are no fastener or class.
            found.append(asked)
    return list(dict.fromkeys(found))


def _natural(text: str) -> list[str]:
    """C16 before C24 before GL24h, and 4.0x60 before 4.0x100."""
    return [part if isinstance(part, str) else f"{part:012.3f}" for part in key(text)]


class _Nails(NamedTuple):
    """The fasteners that a size gets if none is named."""

    joist: str
    header: str

    @property
    def length(self) -> int:
        found = _LENGTH.search(self.joist)
        return int(found[0]) if found else 0

    @property
    def kind(self) -> tuple[str, ...]:
        """Equal for fasteners that differ only in length, and so can stand in for one another."""
        return (_LENGTH.sub("", self.joist),) if self.joist == self.header else tuple(self)


def _by_fastener(loads: Loads, family: Family, sizes: Sizes, conditions: Conditions) -> Iterator[_Plan]:
    """Tables of one fastener each. Left to itself, each size would take the longest nail that fits it."""
    left: dict[Match, _Nails] = {}
    for size, entries in sizes.items():
        rows = [row for entry in entries if (row := loads[entry, conditions])["status"] != "unavailable"]
        nails = (
            _Nails(row["fastener"], row["fastener" if conditions.is_bolted else "header_fastener"]) for row in rows
        )
        if rows and not conditions.fastener:
            left[size] = max(nails, key=lambda one: one.length)
    plans = []
    while left:
        articles = [size for size in left if loads[sizes[size][0], conditions]["article_numbers"]]
        chosen = _commonest([left[size] for size in articles or left])
        served = [size for size, own in left.items() if own.kind == chosen.kind and own.length >= chosen.length]
        plan = _Plan(family, conditions, {})
        for size in served:
            same = {loads[entry, conditions]["fastener"] for entry in sizes[size]} == {chosen.joist}
            plan.sizes[size] = conditions if same else replace(conditions, fastener=chosen.joist)
            del left[size]
        plans.append(plan)
    first, *others = plans or [_Plan(family, conditions, {})]
    first.sizes.update({size: conditions for size in sizes if not any(size in plan.sizes for plan in plans)})
    yield from (first, *others)


def _commonest(nails: Sequence[_Nails]) -> _Nails:
    """Of the commonest kind, the longest that nearly all sizes take."""
    kinds = [one.kind for one in nails]
    kind = max(dict.fromkeys(kinds), key=kinds.count)
    of_kind = sorted((one for one in nails if one.kind == kind), key=lambda one: one.length)
    return of_kind[int(len(of_kind) * NARROW_SHARE)]


def _lines(catalogue: Catalogue, size: Match, loads: Mapping[str, Row]) -> Iterator[Line]:
    """A line for each product of the maker's list, and one for the size unless those cover its article numbers."""
    row, products = next(iter(loads.values())), catalogue.products.get(size, [])
    for one in products:
        yield Line(Kind.article, size, one.name or row["product"], one.article_number, one.gtin, loads)
    covered = {key(one.article_number) for one in products if one.article_number}
    numbers = [number for number in size.hanger.article_numbers or () if key(number) not in covered]
    for number in numbers:
        yield Line(Kind.article, size, row["product"], number, None, loads)
    if not products and not numbers:
        yield Line(Kind.listed if row["listed"] else Kind.range, size, row["product"], None, None, loads)


def _order(line: Line) -> tuple[object, ...]:
    hanger, width, height = line.size
    return line.kind, hanger.flanges or "", hanger.thickness_mm or 0, width or 0, height or 0, line.name


def _without_empty_lines(tables: list[Table]) -> list[Table]:
    """A size stands only where it has a downward capacity. One that has none anywhere is named once."""
    carrying = {line.size for table in tables for line in table.lines if line.carries}
    first = next((table for table in tables if any(line.carries for line in table.lines)), tables[0])
    idle = {(line.size, line.article_number): line for t in tables for line in t.lines if line.size not in carrying}
    for table in tables:
        table.lines = [line for line in table.lines if line.carries]
    first.lines = sorted([*first.lines, *(line for line in idle.values() if line.kind != Kind.range)], key=_order)
    first.left_out = [line for line in idle.values() if line.kind == Kind.range]
    return [table for table in tables if table.lines or table.left_out]
