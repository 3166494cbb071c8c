"""The rows of `hangers`, and what the profile and the tables of names add to them."""

from collections.abc import Iterable, Mapping
from typing import Any

from hangerdb.pipeline.numbers import show
from hangerdb.pipeline.profile.families import Family, Special
from hangerdb.validation.assemble.sizes import HEIGHTS, WIDTHS
from hangerdb.validation.rows import Finding, Row, Rows, Value


def put(row: Row, **values: Any) -> None:
    """Give a row values that no cell holds. None is left out."""
    row.values |= {name: Value(value) for name, value in values.items() if value is not None}


def size_of(width: float | None, height: float | None) -> str:
    """`45x137`."""
    return "x".join("?" if length is None else show(length) for length in (width, height))


def as_product(row: Row, name: str) -> Row:
    """The row of an article as a hanger of one size. It gets this name unless it has one."""
    widths = dict.fromkeys(WIDTHS, row.values.get("width_mm", Value(None)))
    return Row("hangers", row.table, {"name": Value(name)} | row.values | widths)


def with_all_articles(hangers: Iterable[Row]) -> list[Row]:
    """One row for each product, with all the article numbers under which it is listed."""
    first: dict[tuple[Any, ...], Row] = {}
    for hanger in hangers:
        kept = first.setdefault(tuple(map(hanger.get, ("name", "flanges", "blank_mm", "thickness_mm"))), hanger)
        if kept is not hanger and hanger.get("article_numbers"):
            articles = [*(kept.get("article_numbers") or ()), *hanger.get("article_numbers")]
            put(kept, article_numbers=list(dict.fromkeys(articles)))
    return list(first.values())


def finished(rows: Rows, hangers: list[Row], families: Mapping[str, Family]) -> list[Row]:
    """The hangers with their one width and height, and with what the profile and the tables of names add."""
    other_names: dict[str, list[str]] = {}
    for row in rows.of("other_name"):
        other_names.setdefault(row.get("name"), []).append(row.get("alias"))
    for hanger in hangers:
        for single, (low, high) in (("width_mm", WIDTHS), ("height_mm", HEIGHTS)):
            if hanger.get(low) is not None and hanger.get(low) == hanger.get(high):
                hanger.values.setdefault(single, hanger.values[low])
        hanger.values = flanges_of(hanger, families) | hanger.values
        _add_thickness(hanger, families)
        _add_aliases(hanger, families, other_names)
    return hangers


def _stated(hanger: Row, families: Mapping[str, Family]) -> list[Family | Special]:
    """What the profile says of the hanger, the most particular first."""
    family = families.get(hanger.get("family"))
    names = {hanger.get(name) for name in ("name", "variant", "range")}
    return [*(special for special in family.special if names.intersection(special.of)), family] if family else []


def flanges_of(hanger: Row, families: Mapping[str, Family]) -> dict[str, Value]:
    """The column `flanges`, if the profile says."""
    return next(({"flanges": Value(part.flanges)} for part in _stated(hanger, families) if part.flanges), {})


def _add_thickness(hanger: Row, families: Mapping[str, Family]) -> None:
    stated = next((part.thickness_mm for part in _stated(hanger, families) if part.thickness_mm), [])
    printed = hanger.get("thickness_mm")
    if printed is None and len(stated) == 1:
        hanger.values["thickness_mm"] = Value(stated[0])
    elif printed is not None and stated and printed not in stated:
        evidence = f"The table gives {show(printed)} mm steel, and the text {' or '.join(map(show, stated))} mm."
        hanger.add_finding("thickness_mm", Finding("thickness_differs", evidence, "suspect"))


def _add_aliases(hanger: Row, families: Mapping[str, Family], other_names: Mapping[str, list[str]]) -> None:
    """The hanger's name under each other name of its family."""
    family, name = hanger.get("family") or "", hanger.get("name")
    spellings = [*(families[family].aliases if family in families else ()), *other_names.get(family, ())]
    renamed = [spelling + name.removeprefix(family) for spelling in spellings if name.startswith(family)]
    if aliases := [alias for alias in dict.fromkeys([*(hanger.get("aliases") or ()), *renamed]) if alias != name]:
        hanger.values["aliases"] = Value(aliases)
