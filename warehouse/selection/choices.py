"""Find the hangers of a joist's width, and check each. Whether one passes is decided by `checks` alone."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Case, Conditions, Outcome, checks
from hangerdb.warehouse.design.demand import Joist
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.names.lookup import resolve, size_of
from hangerdb.warehouse.names.matching import Match, at_size, without_ranges_of_listed

LOW = 0.6
"""A hanger lower than this share of the joist is listed after the others. No ETA sets a limit; practice does."""
TOLERANCE_MM = (0, 1, 2, 3)
TOO_WEAK = "too weak: "
MENDED = re.compile(r"^\w+ is (?:repaired|corrected)")


@dataclass(frozen=True, kw_only=True)
class Choice(Outcome):
    """One hanger, nailed one way, under the loads."""

    hanger: str
    manufacturer: str | None
    eta: str | None
    article_numbers: list[str]
    listed: bool
    """Whether the ETA or the maker lists this size. If not, it is within a range and may have to be made to order."""
    low: bool
    """Whether it is lower than 60% of the joist, which may then need holding against twisting."""
    width_mm: float | None
    height_mm: float | None
    nailing: str
    excluded: str | None
    """Why it is not offered; None if it is."""
    hanger_id: int
    """Its `row_id` in `history.hangers`."""
    flanges: str | None
    high: bool
    """Whether it stands above the joist, as straps do."""
    range_name: str | None
    """The ETA's name for the range that this size is cut from, unless `hanger` begins with it."""

    @property
    def maker(self) -> str:
        """The first word of the manufacturer's name."""
        return (self.manufacturer or "").partition(" ")[0]

    @property
    def size(self) -> str:
        """Its inner width and its height in mm, which a name such as SBE320/45 does not tell."""
        return "x".join(f"{length:g}" for length in (self.width_mm, self.height_mm) if length)

    @property
    def nail(self) -> str:
        """The fasteners that the capacities rest on, and where their strength comes from."""
        source = f" ({self.fastener_source})" if self.fastener_source not in (None, self.fastener) else ""
        header = f", in the support {self.header_fastener}" if self.header_fastener not in (None, self.fastener) else ""
        return f"{self.fastener or ''}{source}{header}"

    @property
    def standing(self) -> str:
        """`expired`, `outdated`, or nothing: its approval in one word."""
        return (self.approval or "").partition(" ")[0].rstrip(":,;")

    @property
    def remarks(self) -> list[str]:
        """What to know before choosing it, apart from its verdict and its approval."""
        marks = {
            "lower bound": self.lower_bound,
            f"size within {'the range ' + self.range_name if self.range_name else 'a range'}": not self.listed,
            f"under {LOW:.0%} of the joist's height": self.low,
            "higher than the joist": self.high,
            "mended value": any(map(MENDED.search, self.notes)),
        }
        return [text for text, applies in marks.items() if applies]

    @property
    def remark(self) -> str:
        """All that there is to know before choosing it, in a few words."""
        flag = [f"FLAGGED: {self.reason}"] if self.verdict == "flagged" else []
        return "; ".join(flag + ([f"ETA {self.approval}"] if self.approval else []) + self.remarks)


@dataclass(frozen=True)
class Search:
    """A connection, and the kinds of hanger that may serve it. None stands for any."""

    joist: Joist
    loads: Mapping[str, float]
    conditions: Conditions = field(default_factory=Conditions)
    nailing: str | None = None
    flanges: str | None = None
    manufacturer: str | None = None
    include_flagged: bool = False

    @cached_property
    def filters(self) -> dict[str, str]:
        """What narrows the search."""
        asked = {"nailing": self.nailing, "flanges": self.flanges, "manufacturer": self.manufacturer}
        return {name: value for name, value in asked.items() if value}

    def excludes(self, size: Match, nailing: str) -> str | None:
        """Why a hanger is not of the kind that is asked for."""
        for name, value in self.filters.items():
            if value != (nailing if name == "nailing" else getattr(size.hanger, name)):
                return f"the search asks for {name} = {value}"
        return None

    def case(self, size: Match, nailing: str) -> Case:
        """The connection with this hanger."""
        hanger, width, height = size
        joist = self.joist
        return Case(
            hanger.row_id, width, height, nailing, self.conditions, *joist, loads=self.loads, joist_plies=joist.plies
        )


def choices(warehouse: Warehouse, search: Search, name: str | None = None) -> list[Choice]:
    """The wanted hangers of the joist's width, or else those of a name, whether they pass or not."""
    if name:
        sizes = _named(warehouse, name, search.joist)
    else:
        sizes = [size for size in _fitting(warehouse, search.joist) if not search.excludes(*size)]
    outcomes = checks(warehouse, [search.case(*size) for size in sizes])
    return [_choice(warehouse, search, *size, outcome) for size, outcome in zip(sizes, outcomes, strict=True)]


def maker_of(warehouse: Warehouse, name: str) -> str:
    """A manufacturer's full name, from its beginning."""
    makers, typed = sorted(catalogue_of(warehouse).makers), name.strip().casefold()
    found = [maker for maker in makers if maker.casefold() == typed]
    found = found or [maker for maker in makers if maker.casefold().startswith(typed)]
    if len(found) != 1:
        raise UsageError(f"manufacturer must be one of {', '.join(makers)}; not {name!r}")
    return found[0]


def _fitting(warehouse: Warehouse, joist: Joist) -> list[tuple[Match, str]]:
    hangers = catalogue_of(warehouse).hangers
    rows = warehouse.connection.execute(
        f"SELECT hanger_id, width_mm, nailing FROM fitting({joist.width_mm}, {joist.height_mm}) ORDER BY ALL"
    ).fetchall()
    sizes = [(size, nailing) for row_id, width, nailing in rows if (size := at_size(hangers[row_id], width, None))]
    kept = set(without_ranges_of_listed({size for size, _ in sizes}))
    return [(size, nailing) for size, nailing in sizes if size in kept]


def _named(warehouse: Warehouse, name: str, joist: Joist) -> list[tuple[Match, str]]:
    """The sizes of that name that take the joist, or else all of them."""
    for extra in TOLERANCE_MM:
        try:
            sizes = resolve(warehouse, name, width=joist.width_mm + extra)
        except UsageError:
            continue
        break
    else:
        sizes = resolve(warehouse, name)
    hangers = catalogue_of(warehouse).hangers
    nailings = dict(warehouse.connection.execute("SELECT hanger_id, nailings FROM design.hangers").fetchall())
    return [(Match(hangers[s.hanger_id], s.width_mm, s.height_mm), way) for s in sizes for way in nailings[s.hanger_id]]


def _choice(warehouse: Warehouse, search: Search, size: Match, nailing: str, outcome: Outcome) -> Choice:
    hanger, width, height = size
    named = size_of(warehouse, hanger.row_id, width, height)
    return Choice(
        **vars(outcome),
        hanger=named.label,
        manufacturer=hanger.manufacturer,
        eta=catalogue_of(warehouse).issues[hanger.doc_id].eta,
        article_numbers=list(named.article_numbers),
        listed=named.listed,
        low=height is not None and height < LOW * search.joist.height_mm,
        width_mm=width,
        height_mm=height,
        nailing=nailing,
        excluded=search.excludes(size, nailing) or _excluded(outcome, search),
        hanger_id=hanger.row_id,
        flanges=hanger.flanges,
        high=height is not None and height > search.joist.height_mm,
        range_name=named.range_name,
    )


def _excluded(outcome: Outcome, search: Search) -> str | None:
    if outcome.verdict == "ok":
        return None
    if outcome.verdict == "flagged":
        return None if search.include_flagged else f"flagged: {outcome.reason}"
    if (outcome.utilisation or 0) > 1:
        return f"{TOO_WEAK}utilisation {max(outcome.utilisation or 0, 1.01):.2f} ({outcome.governing})"
    # Where one direction has no capacity there is no utilisation, but another may fail all the same.
    for direction, load in search.loads.items():
        if load > (r_d := getattr(outcome, f"{direction}_r_d_kn") or load):
            return f"{TOO_WEAK}it carries {r_d:.2f} kN {direction}, and the load is {load:g} kN"
    return outcome.reason or f"{TOO_WEAK}under the loads together"
