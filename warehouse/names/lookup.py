"""From a hanger's name, as people write it, to the sizes that it can mean, and back."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from itertools import chain, combinations

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.names.catalogue import Catalogue, Hanger, catalogue_of, key
from hangerdb.warehouse.names.matching import (
    FLANGE_WORDS,
    Match,
    Wish,
    at_size,
    find,
    find_nominal,
    readings,
    split_issue,
)

LISTED = 12
"""The most candidates that a message lists."""


@dataclass(frozen=True)
class Size:
    """One hanger at one size."""

    hanger_id: int
    """Its `row_id` in `history.hangers`."""
    width_mm: float | None
    height_mm: float | None
    label: str
    """A name that resolves to this size and no other."""
    article_numbers: tuple[str, ...] = ()
    """Those of the ETA and of the maker's product list."""
    listed: bool = False
    """Whether the ETA or the maker lists this size. If not, it lies within a range."""
    range_name: str | None = None
    """The ETA's name for the range that the size is cut from, where the label does not show it."""


def resolve(
    warehouse: Warehouse,
    name: str,
    *,
    blank: float | None = None,
    width: float | None = None,
    height: float | None = None,
    flanges: str | None = None,
    variant: str | None = None,
    eta: str | None = None,
    as_of: date | str | None = None,
) -> list[Size]:
    """Every size that a name, an article number or a narrowed family can mean: at least one, or a UsageError.

    A range of widths that has no form factors, and is given no width, stands as its two ends.
    """
    catalogue = catalogue_of(warehouse)
    wishes = _wishes(blank, width, height, flanges, variant)
    bare, named_eta = split_issue(str(name))
    issues = catalogue.in_force(eta or named_eta, _date(as_of))
    if named_eta and eta:
        issues &= catalogue.in_force(named_eta)
    found = find(catalogue, bare, issues, wishes) or find_nominal(catalogue, bare, issues, wishes)
    if not found:
        raise UsageError(_unmatched(warehouse, bare) or _refusal(catalogue, bare, issues, wishes))
    if any(match.hanger.series and is_open(match) for match in found):
        raise UsageError(_choice(name, found, [describe(match.hanger) for match in found]))
    return [labelled(catalogue, end) for match in found for end in _ends(match)]


def size_of(warehouse: Warehouse, hanger_id: int, width_mm: float | None, height_mm: float | None) -> Size:
    """The size, with its label, of a hanger that a query has found."""
    catalogue = catalogue_of(warehouse)
    hanger = catalogue.hangers[hanger_id]
    return labelled(catalogue, at_size(hanger, width_mm, height_mm) or Match(hanger, width_mm, height_mm))


def ambiguous(warehouse: Warehouse, name: str, sizes: Sequence[Size]) -> UsageError:
    """The error for a name whose candidates give different results: lists them, and the options that settle it."""
    hangers = catalogue_of(warehouse).hangers
    found = [Match(hangers[size.hanger_id], size.width_mm, size.height_mm) for size in sizes]
    ranges = {match.hanger for match in found if match.hanger.width_mm is None}
    if len(ranges) == 1 and all(match.hanger in ranges for match in found):
        return UsageError(f"{describe(*ranges)}: give the width with --width")
    return UsageError(_choice(name, found, [size.label for size in sizes]))


def _wishes(
    blank: float | None, width: float | None, height: float | None, flanges: str | None, variant: str | None
) -> tuple[Wish, ...]:
    wishes: list[Wish] = []
    for option, length in (("blank", blank), ("width", width), ("height", height)):
        if length is not None:
            if not 0 < length < math.inf:
                raise UsageError(f"{option} must be a length in mm above zero, not {length:g}")
            wishes.append((option, float(length)))
    if flanges is not None:
        wishes.append(("flanges", flange_side(flanges)))
    if variant is not None:
        wishes.append(("variant", str(variant)))
    return tuple(wishes)


def flange_side(word: str) -> str:
    """`external` or `internal`, from any of the words for them."""
    if side := FLANGE_WORDS.get(word.strip().lower()):
        return side
    raise UsageError(f"flanges must be external or internal, not {word!r}")


def _date(value: date | str | None) -> date | None:
    try:
        return None if value is None else date.fromisoformat(str(value).strip()[:10])
    except ValueError:
        raise UsageError(f"as_of must be a date such as 2015-06-30, not {value!r}") from None


def is_open(match: Match) -> bool:
    """Whether a width or a height is still to be chosen."""
    hanger = match.hanger
    return bool((match.width_mm is None and hanger.width_max_mm) or (match.height_mm is None and hanger.height_max_mm))


def _ends(match: Match) -> list[Match]:
    if match.width_mm is not None:
        return [match]
    widths = dict.fromkeys((match.hanger.width_min_mm, match.hanger.width_max_mm))
    return [at_size(match.hanger, width, match.height_mm) or match for width in widths]


def labelled(catalogue: Catalogue, match: Match) -> Size:
    """A match with its name and article numbers."""
    hanger, width, height = match
    products = catalogue.products.get(match, ())
    identity = hanger.row_id, width, height
    if identity not in catalogue.labels:
        current = hanger.doc_id in catalogue.current
        issues = catalogue.current if current else frozenset({hanger.doc_id})
        names = {product.name for product in products if product.name and hanger.width_mm is None}
        for label in chain(names if len(names) == 1 else (), _labels(match)):
            if find(catalogue, label, issues) == [match]:
                break
        catalogue.labels[identity] = label if current else f"{label} [{hanger.doc_id}]"
    label = catalogue.labels[identity]
    numbers = dict.fromkeys((*(hanger.article_numbers or ()), *(product.article_number for product in products)))
    is_named = hanger.width_mm is not None or label == hanger.name
    range_name = None if is_named or label.startswith(hanger.name) else hanger.name
    return Size(*identity, label, tuple(filter(None, numbers)), is_named or bool(products), range_name)


def _labels(match: Match) -> Iterator[str]:
    """Names for a size, the plainest first. The last holds the row's number, and so is never ambiguous."""
    hanger, width, height = match
    size = "x".join(f"{length:g}" for length in (width, height) if length and width)
    bases = [f"{hanger.stem} {size}".strip()]
    if hanger.width_mm is not None:
        bases.insert(0, hanger.name)
    elif width and key(hanger.name)[-1:] == (hanger.blank_mm,):
        bases.insert(0, f"{hanger.name}/{width:g}")
    elif width and key(hanger.name)[-2:] == (hanger.blank_mm, hanger.thickness_mm):
        bases.insert(0, f"{hanger.name}{'' if hanger.name[-1] in 'xX' else 'x'}{width:g}")
    elif width and height and hanger.family:
        bases.insert(0, f"{hanger.family} {size}")
    thickness = hanger.thickness_mm and f"{hanger.thickness_mm:g} mm"
    blank = hanger.blank_mm and f"blank {hanger.blank_mm:g}"
    qualifiers = [text for text in (hanger.variant, hanger.flanges, thickness, blank) if text]
    for count in range(3):
        for base in bases:
            yield from (f"{base} ({', '.join(some)})" if some else base for some in combinations(qualifiers, count))
    yield f"{bases[-1]} (row {hanger.row_id})"


def describe(hanger: Hanger) -> str:
    """A product or range, with what tells it from its neighbours."""

    def span(word: str, one: float | None, least: float | None, greatest: float | None) -> str | None:
        if one or (least and least == greatest):
            return f"{word} {one or least:g}"
        return f"{word} {least:g} to {greatest:g}" if least and greatest else None

    facts = (
        hanger.variant,
        hanger.flanges,
        span("blank", hanger.blank_mm, None, None),
        span("width", hanger.width_mm, hanger.width_min_mm, hanger.width_max_mm),
        span("height", hanger.height_mm, hanger.height_min_mm, hanger.height_max_mm),
        hanger.thickness_mm and f"{hanger.thickness_mm:g} mm steel",
    )
    return f"{hanger.name} ({', '.join(fact for fact in facts if fact)})"


def _listing(lines: Sequence[str]) -> str:
    lines = list(dict.fromkeys(lines))
    more = [f"and {len(lines) - LISTED} more"] if len(lines) > LISTED else []
    return "".join(f"\n  {line}" for line in (*lines[:LISTED], *more))


def _choice(name: str, found: Sequence[Match], lines: Sequence[str]) -> str:
    """The candidates, and the options in which they differ."""
    values: dict[str, set[object]] = {
        "--eta": {match.hanger.doc_id for match in found},
        "--blank": {match.hanger.blank_mm for match in found},
        "--width": {match.width_mm for match in found},
        "--height": {match.height_mm for match in found},
        "--flanges": {match.hanger.flanges for match in found},
        "--variant": {(match.hanger.variant, match.hanger.thickness_mm) for match in found},
    }
    options = [option for option, seen in values.items() if len(seen) > 1 or (option == "--width" and None in seen)]
    if not options and any(map(is_open, found)):
        options = ["--height"]
    advice = f"Narrow it with {', '.join(options)}" if options else "Name one of them"
    return f"{name} can be more than one hanger. {advice}:{_listing(lines)}"


def _unmatched(warehouse: Warehouse, name: str) -> str | None:
    """Why a product of a maker's list has no capacity."""
    for row in warehouse.rows("FROM history.products WHERE hanger_id ISNULL ORDER BY product_id"):
        if key(name) in (key(text) for text in (row["article_number"], row["name"], row["gtin"]) if text):
            return f"{name} is in a product list ({row['source']}), but is not matched to the ETA: {row['reason']}"
    return None


def _refusal(catalogue: Catalogue, name: str, issues: frozenset[str], wishes: tuple[Wish, ...]) -> str:
    """Why nothing answers to a name, and what does exist."""
    asked = ", ".join(
        f"{field} {value:g}" if isinstance(value, float) else f"{field} {value}" for field, value in wishes
    )
    wanted = f"{name} with {asked}" if asked else name
    if elsewhere := find(catalogue, name, frozenset(catalogue.issues) - issues, wishes):
        where = ", ".join(sorted({match.hanger.doc_id for match in elsewhere}))
        return f"{wanted} is not in the issues looked in, but in {where}: see --eta and --as-of"
    near = [match.hanger for match in find(catalogue, name, issues)] or _nearest(catalogue, name, issues)
    if near:
        return f"there is no {wanted}. There is:{_listing([describe(hanger) for hanger in near])}"
    close = _suggestions(catalogue, name, issues)
    advice = f"Did you mean {', '.join(close)}?" if close else "The view `hangers` lists the names."
    return f"no hanger is called {name!r}. {advice}"


def _nearest(catalogue: Catalogue, name: str, issues: frozenset[str]) -> list[Hanger]:
    """The hangers of the name's longest known stem, those first whose sizes come closest to its numbers."""
    numbers = [part for part in key(name) if isinstance(part, float)]

    def distance(hanger: Hanger) -> float:
        spans = (
            (hanger.blank_mm, hanger.blank_mm),
            (hanger.width_min_mm, hanger.width_max_mm),
            (hanger.height_mm or hanger.height_min_mm, hanger.height_mm or hanger.height_max_mm),
            *((part, part) for part in key(hanger.name) if isinstance(part, float)),
        )
        return sum(
            min((max(low - number, number - high, 0) for low, high in spans if low and high), default=number)
            for number in numbers
        )

    stems = ([hanger for hanger in reading.hangers if hanger.doc_id in issues] for reading in readings(catalogue, name))
    return sorted(next(filter(None, stems), []), key=distance)


def _suggestions(catalogue: Catalogue, name: str, issues: frozenset[str]) -> list[str]:
    """Known names like this one: first those that differ in the leading letters only."""
    hangers = [hanger for hanger in catalogue.hangers.values() if hanger.doc_id in issues]
    families = {hanger.family.casefold(): hanger.family for hanger in hangers if hanger.family}
    digit = next((index for index, character in enumerate(name) if character.isdigit()), len(name))
    letters = name[:digit].rstrip()
    close = get_close_matches(letters.casefold(), families, n=8)
    close.sort(key=lambda family: sorted(family) != sorted(letters.casefold()))
    mended = (families[family] + name[len(letters) :] for family in close)
    spellings = {
        text.casefold(): text
        for hanger in hangers
        for text in (hanger.name, *(hanger.aliases or ()), *(hanger.article_numbers or ()))
    }
    products = (one for size, some in catalogue.products.items() if size.hanger.doc_id in issues for one in some)
    spellings |= {text.casefold(): text for one in products for text in (one.name, one.article_number) if text}
    found = [text for text in mended if find(catalogue, text, issues)]
    return found[:4] or [spellings[text] for text in get_close_matches(name.casefold(), spellings, n=4)]
