"""The hangers and fasteners that a job needs."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Conditions, Outcome
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.schedule.results import CheckedRow, Connection, OrderLine

SHANKS = {"ARS": "ring shank nail", "ST": "square twist nail", "SS": "smooth nail"}
STEELS = {"stainless": "stainless steel", "z350": "zinc coating Z350"}


class _Item(NamedTuple):
    kind: str
    name: str
    manufacturer: str | None = None
    article_numbers: tuple[str, ...] = ()
    remark: str = ""


def order_list(
    warehouse: Warehouse, connections: dict[Connection, tuple[Outcome, list[CheckedRow]]]
) -> list[OrderLine]:
    """What the connections that are `ok` need: hangers first, then nails and bolts. There is no allowance for waste."""
    counts: Counter[_Item] = Counter()
    users: dict[_Item, list[CheckedRow]] = {}
    for (size, demand), (outcome, rows) in connections.items():
        if outcome.verdict != "ok":
            continue
        maker = catalogue_of(warehouse).hangers[size.hanger_id].manufacturer
        remarks = (None if size.listed else "size within a range: ask the maker", outcome.approval)
        hanger = _Item("hanger", size.label, maker, size.article_numbers, "; ".join(filter(None, remarks)))
        items = [(hanger, 1), *_fasteners(outcome, demand.conditions)]
        pieces = sum(1 if row.quantity is None else row.quantity for row in rows)
        for plain, each in items if pieces else ():
            item = _in_steel(plain, demand.conditions.steel)
            counts[item] += pieces * each
            users.setdefault(item, []).extend(rows)
    kinds = ("hanger", "nail or screw", "bolt or anchor")
    ordered = sorted(counts, key=lambda item: (kinds.index(item.kind), item.manufacturer or "", item.name))
    return [OrderLine(*item, counts[item] or None, users[item]) for item in ordered]


def _in_steel(item: _Item, steel: str) -> _Item:
    """Another steel is another item, for which the usual article numbers do not hold."""
    if steel == "galvanised":
        return item
    remark = STEELS[steel] if item.kind == "hanger" or steel == "stainless" else "protected for the service class"
    return item._replace(article_numbers=(), remark="; ".join(filter(None, (remark, item.remark))))


def _fasteners(outcome: Outcome, conditions: Conditions) -> Iterator[tuple[_Item, int]]:
    """The fasteners of one hanger. Where the ETA does not say how many, the number is 0."""
    joist = _nail(outcome.fastener, conditions.fv, conditions.fax)
    if conditions.is_bolted:
        count, _, size = (outcome.header_fastener or conditions.bolts or "").partition("x")
        bolt = _Item("bolt or anchor", size or "bolts", remark="type and length by the design of the anchors")
        yield from ((joist, outcome.n_j or outcome.n_nails or 0), (bolt, int(count) if count.isdecimal() else 0))
        return
    declared = conditions.header_fv or conditions.fv, conditions.header_fax or conditions.fax
    header = _nail(outcome.header_fastener, *declared)
    if outcome.n_h and outcome.n_j:
        yield from ((joist, outcome.n_j), (header, outcome.n_h))
    elif outcome.n_nails and joist == header:
        yield joist, outcome.n_nails
    else:
        for nail in dict.fromkeys((joist, header)):
            yield nail._replace(remark="count the holes: the ETA's tables do not give the number"), 0


def _nail(name: str | None, fv: float | None, fax: float | None) -> _Item:
    declared = ", ".join(f"{symbol} ≥ {value:g} N" for symbol, value in (("F_v,Rk", fv), ("F_ax,Rk", fax)) if value)
    shank = SHANKS.get((name or "").rpartition(" ")[2])
    return _Item("nail or screw", name or "as the ETA says", remark="; ".join(filter(None, (shank, declared))))
