"""What the rows of `hangers` have in common, however the ETA lists them."""

from collections.abc import Iterable
from typing import Any

from hangerdb.pipeline.numbers import show
from hangerdb.pipeline.profile import Profile
from hangerdb.validation.rows import Row, Value


def put(row: Row, **values: Any) -> None:
    """Give a row values that no cell holds. None is left out."""
    row.values |= {name: Value(value) for name, value in values.items() if value is not None}


def size_of(width: float | None, height: float | None) -> str:
    """`45x137`."""
    return "x".join("?" if length is None else show(length) for length in (width, height))


def profile_thickness(family: str, profile: Profile | None) -> float | None:
    """The steel thickness of a family that is made in only one."""
    listed = profile.families[family].thickness_mm if profile and family in profile.families else []
    return listed[0] if len(listed) == 1 else None


def as_product(row: Row, name: str) -> Row:
    """The row of an article as a hanger of one size."""
    hanger = Row(
        "hangers", row.table, {key: held for key, held in row.values.items() if key not in ("type", "designation")}
    )
    hanger.values |= dict.fromkeys(("width_min_mm", "width_max_mm"), row.values["width_mm"])
    put(hanger, name=name)
    return hanger


def merged(hangers: Iterable[Row]) -> list[Row]:
    """One row for each product, with all the article numbers under which it is listed."""
    first: dict[tuple[Any, ...], Row] = {}
    for hanger in hangers:
        kept = first.setdefault(tuple(map(hanger.get, ("name", "flanges", "blank_mm", "thickness_mm"))), hanger)
        if kept is not hanger and hanger.get("article_numbers"):
            articles = [*(kept.get("article_numbers") or ()), *hanger.get("article_numbers")]
            put(kept, article_numbers=list(dict.fromkeys(articles)))
    return list(first.values())
