"""Put the hangers that pass in order, and pick a few of each maker."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.names.catalogue import Hanger, catalogue_of
from hangerdb.warehouse.selection.choices import Choice

PER_MAKER = 3
MOST_VARIANTS = 3
SAME_HEIGHT_MM = 3


@dataclass(frozen=True)
class Recommendation:
    """A good choice, and those that pass too and differ little from it."""

    choice: Choice
    alike: list[Choice] = field(default_factory=list)

    @property
    def variants(self) -> str:
        """How the others differ, in words."""
        lead = self.choice
        words: dict[str, None] = {}
        for other in self.alike:
            differences = {
                f"{other.width_mm:g} mm wide": other.width_mm != lead.width_mm,
                f"{other.flanges} flanges": other.flanges != lead.flanges and other.flanges,
                f"{other.nailing} nailing": other.nailing != lead.nailing,
            }
            words |= dict.fromkeys([text for text, differs in differences.items() if differs] or [other.hanger])
        more = [f"{len(words) - MOST_VARIANTS} more"] if len(words) > MOST_VARIANTS + 1 else []
        return " / ".join([*list(words)[:MOST_VARIANTS], *more] if more else words)


def list_order(choice: Choice) -> tuple[float | str, ...]:
    """The order of the full list: articles, other listed sizes, then sizes within a range."""
    return not choice.article_numbers, not choice.listed, choice.low, choice.verdict != "ok", *_effort(choice)


def merit(choice: Choice) -> tuple[float | str, ...]:
    """The order of recommendations: first what can be relied on, then what can be bought, then the least work."""
    trust = choice.verdict != "ok", choice.approval is not None, choice.standing == "expired"
    return *trust, choice.low, choice.high, not choice.article_numbers, not choice.listed, *_effort(choice)


def _effort(choice: Choice) -> tuple[float | str, ...]:
    """The fewest nails, the closest fit, the usual flanges, the greatest reserve."""
    fit = choice.width_mm or 0, choice.flanges == "internal"
    return choice.n_nails or 999, *fit, round(choice.utilisation or 0, 6), choice.hanger, choice.nailing


def recommend(warehouse: Warehouse, offered: Iterable[Choice]) -> list[Recommendation]:
    """The best few of each maker, the maker of the very best first.

    A flagged or low hanger is recommended only if its maker has no other. Beside other makers, one whose ETA has
    expired gets a single row.
    """
    hangers = catalogue_of(warehouse).hangers
    by_maker: dict[str | None, list[Recommendation]] = {}
    for choice in sorted(offered, key=merit):
        leads = by_maker.setdefault(choice.manufacturer, [])
        if leads and _drawbacks(choice) > _drawbacks(leads[0].choice):
            continue
        if twin := next((lead for lead in leads if _is_alike(lead.choice, choice, hangers)), None):
            twin.alike.append(choice)
        elif len(leads) < (
            1 if choice.standing == "expired" and leads is not next(iter(by_maker.values())) else PER_MAKER
        ):
            leads.append(Recommendation(choice))
    return [lead for leads in by_maker.values() for lead in leads]


def _drawbacks(choice: Choice) -> tuple[bool, bool]:
    return choice.verdict != "ok", choice.low


def _is_alike(one: Choice, other: Choice, hangers: dict[int, Hanger]) -> bool:
    """Whether two are one design, or carry the same with as many nails."""
    first, second = hangers[one.hanger_id], hangers[other.hanger_id]
    if first.doc_id != second.doc_id:
        return False
    is_as_high = abs((one.height_mm or 0) - (other.height_mm or 0)) <= SAME_HEIGHT_MM
    if (first.family, first.thickness_mm) == (second.family, second.thickness_mm) and is_as_high:
        return True
    carries_as_much = round(one.utilisation or 0, 3) == round(other.utilisation or 0, 3)
    return carries_as_much and one.n_nails == other.n_nails and (is_as_high or first.family == second.family)
