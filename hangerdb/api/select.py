"""`hangerdb.select`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Unpack

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Database, Warehouse, opened
from hangerdb.warehouse.design import Case, ConditionArguments, Conditions, Outcome, checks
from hangerdb.warehouse.design.demand import Joist, design_loads, joist_of, nailing_of
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.names.lookup import flange_side, resolve, size_of
from hangerdb.warehouse.names.matching import Match, at_size, without_ranges_of_listed

LOW = 0.6
"""A hanger lower than this share of the joist is listed after the others. No ETA sets a limit; practice does."""
TOLERANCE_MM = (0, 1, 2, 3)
_MENDED = re.compile(r"^\w+ is (?:repaired|corrected)")


@dataclass(frozen=True)
class Choice(Outcome):
    """One hanger, nailed one way, under the loads."""

    hanger: str
    manufacturer: str | None
    eta: str | None
    article_numbers: list[str]
    listed: bool
    """Whether the ETA lists this size. If not, it is within a range and may have to be made to order."""
    low: bool
    """Whether it is lower than 60% of the joist, which may then need holding against twisting."""
    width_mm: float | None
    height_mm: float | None
    nailing: str
    excluded: str | None
    """Why it is not offered; None if it is."""

    @property
    def remark(self) -> str:
        """What to know before choosing it, in a few words."""
        marks = {
            f"FLAGGED: {self.reason}": self.verdict == "flagged",
            "size within a range": not self.listed,
            "under 60% of the joist's height": self.low,
            "mended value": any(map(_MENDED.search, self.notes)),
        }
        return "; ".join(text for text, applies in marks.items() if applies)


@dataclass(frozen=True)
class Selection:
    """The hangers for a joist. Iterate over it for those that are offered."""

    joist: Joist
    loads: dict[str, float]
    conditions: Conditions
    chosen: list[Choice]
    left_out: list[Choice]
    """Those of the joist's width, or of the name asked about, that are not offered."""

    def __iter__(self) -> Iterator[Choice]:
        return iter(self.chosen)

    def __len__(self) -> int:
        return len(self.chosen)

    def __getitem__(self, index: int) -> Choice:
        return self.chosen[index]


def select(
    joist: str | tuple[float, float],
    *,
    down: float | None = None,
    up: float | None = None,
    lateral: float | None = None,
    axial: float | None = None,
    nailing: str | None = None,
    flanges: str | None = None,
    manufacturer: str | None = None,
    include_flagged: bool = False,
    why_not: str | None = None,
    db: Database = None,
    **conditions: Unpack[ConditionArguments],
) -> Selection:
    """The hangers of all makers that fit a joist (`45x195`) and carry its design loads in kN.

    Articles come first, then other listed sizes, then sizes within a range; among those, the fewest nails first.
    `why_not` narrows the answer to one name, whether it fits or not.
    """
    section, chosen = joist_of(joist), Conditions(**conditions)
    loads = design_loads({"down": down, "up": up, "lateral": lateral, "axial": axial})
    with opened(db) as warehouse:
        wanted = _Wanted(
            nailing and nailing_of(nailing), flanges and flange_side(flanges), _maker(warehouse, manufacturer)
        )
        sizes = _named(warehouse, why_not, section) if why_not else _fitting(warehouse, section)
        cases = [Case(m.hanger.row_id, m.width_mm, m.height_mm, way, chosen, *section, loads=loads) for m, way in sizes]
        choices = []
        for (size, way), outcome in zip(sizes, checks(warehouse, cases), strict=True):
            filtered = wanted.excludes(size, way)
            if why_not or not filtered:
                choice = _choice(warehouse, size, way, outcome, section)
                cause = filtered or _too_high(choice, section, chosen) or _excluded(choice, include_flagged)
                choices.append(replace(choice, excluded=cause))
    choices.sort(key=_order)
    return Selection(section, loads, chosen, [c for c in choices if not c.excluded], [c for c in choices if c.excluded])


def notes_by_maker(choices: Iterable[Choice]) -> dict[str, list[str]]:
    """The notes on these choices, each with the makers that it concerns. Mended values are told in `remark`."""
    found: dict[str, dict[str, None]] = {}
    for one in choices:
        for note in filterfalse(_MENDED.search, one.notes):
            found.setdefault(note, {})[one.manufacturer or ""] = None
    return {note: list(makers) for note, makers in found.items()}


@dataclass(frozen=True)
class _Wanted:
    nailing: str | None
    flanges: str | None
    manufacturer: str | None

    def excludes(self, size: Match, nailing: str) -> str | None:
        own = {"nailing": nailing, "flanges": size.hanger.flanges, "manufacturer": size.hanger.manufacturer}
        differing = (f"{name} = {value}" for name, value in vars(self).items() if value and value != own[name])
        return next((f"the search asks for {text}" for text in differing), None)


def _maker(warehouse: Warehouse, name: str | None) -> str | None:
    if not name:
        return None
    makers = sorted(catalogue_of(warehouse).makers)
    found = [maker for maker in makers if maker.casefold().startswith(name.strip().casefold())]
    if len(found) != 1:
        raise UsageError(f"manufacturer must be one of {', '.join(makers)}; not {name!r}")
    return found[0]


def _fitting(warehouse: Warehouse, joist: Joist) -> list[tuple[Match, str]]:
    hangers = catalogue_of(warehouse).hangers
    rows = warehouse.rows(f"FROM fitting({joist.width_mm}, {joist.height_mm}) ORDER BY case_id")
    sizes = [(m, row["nailing"]) for row in rows if (m := at_size(hangers[row["hanger_id"]], row["width_mm"], None))]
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


def _choice(warehouse: Warehouse, size: Match, nailing: str, outcome: Outcome, joist: Joist) -> Choice:
    hanger, width, height = size
    label = size_of(warehouse, hanger.row_id, width, height).label
    return Choice(
        **vars(outcome),
        hanger=label,
        manufacturer=hanger.manufacturer,
        eta=catalogue_of(warehouse).issues[hanger.doc_id].eta,
        article_numbers=hanger.article_numbers or [],
        listed=hanger.width_mm is not None or label == hanger.name,
        low=height is not None and height < LOW * joist.height_mm,
        width_mm=width,
        height_mm=height,
        nailing=nailing,
        excluded=None,
    )


def _too_high(choice: Choice, joist: Joist, conditions: Conditions) -> str | None:
    """Only a hanger that is wrapped over the header may be higher than the joist."""
    if (
        choice.verdict != "unavailable"
        and conditions.fixing == "face_fix"
        and (choice.height_mm or 0) > joist.height_mm
    ):
        return f"it is {choice.height_mm:g} mm high, which is higher than the joist"
    return None


def _excluded(choice: Choice, include_flagged: bool) -> str | None:
    if choice.width_mm is None:
        return "the ETA states no width for it"
    if choice.verdict == "fails" and choice.utilisation:
        return f"too weak: utilisation {choice.utilisation:.2f} ({choice.governing})"
    if choice.verdict == "flagged":
        return None if include_flagged else f"flagged: {choice.reason}"
    return None if choice.verdict == "ok" else choice.reason


def _order(choice: Choice) -> tuple[float | str, ...]:
    rank = (not choice.article_numbers, not choice.listed, choice.low, choice.verdict != "ok")
    return *rank, choice.n_nails or 999, choice.utilisation or 0, choice.hanger, choice.nailing
