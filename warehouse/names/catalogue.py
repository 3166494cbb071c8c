"""The hangers and issues of a warehouse, held in memory and indexed by the words of their names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from datetime import date
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import duckdb

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse

Key = tuple[str | float, ...]

_TIMES_OR_UNIT = re.compile(r"(?<=\d)[\s/]*(?:mm\s*x|mm|x)(?![a-z])")
_PART = re.compile(r"(\d+(?:[.,]\d+)?)|(\D+)")
_ETA = re.compile(r"(?:eta)?\W*(\d\d)\W*(\d{4})(?:@(.+))?", re.IGNORECASE)


@lru_cache(maxsize=8192)
def key(name: str) -> Key:
    """A name as its runs of letters and its numbers, whatever the spelling: `Sae 380×50` is `("sae", 380, 50)`."""
    text = _TIMES_OR_UNIT.sub(" ", unicodedata.normalize("NFKC", name).casefold())
    parts = (
        float(number.replace(",", ".")) if number else "".join(filter(str.isalpha, other))
        for number, other in _PART.findall(text)
    )
    return tuple(part for part in parts if part != "")


@dataclass(frozen=True, eq=False)
class Hanger:
    """A row of `history.hangers`."""

    row_id: int
    doc_id: str
    manufacturer: str | None
    name: str
    family: str | None
    variant: str | None
    flanges: str | None
    blank_mm: float | None
    width_mm: float | None
    height_mm: float | None
    width_min_mm: float | None
    width_max_mm: float | None
    height_min_mm: float | None
    height_max_mm: float | None
    thickness_mm: float | None
    aliases: list[str] | None
    article_numbers: list[str] | None
    series: str | None
    model: str | None

    @property
    def stem(self) -> str:
        """The name that sizes may follow. A range called after one of its sizes (BB08 60x130) has its family's."""
        match key(self.name):
            case (*_, float(width), float(height)) if self.width_mm is None and self.blank_mm and self.family:
                if abs(width + 2 * height - self.blank_mm) <= 1:
                    return self.family
        return self.name


@dataclass(frozen=True)
class Issue:
    """A row of `history.documents`."""

    doc_id: str
    eta: str | None
    issued: date | None
    is_current: bool
    superseded_by: str | None
    held_back: str | None


@dataclass(frozen=True)
class Product:
    """A row of `history.products` that was matched to a size."""

    hanger_id: int
    width_mm: float | None
    height_mm: float | None
    article_number: str | None
    name: str | None
    gtin: str | None


class Match(NamedTuple):
    """A hanger at one size. The width is None where nothing has narrowed a range to one."""

    hanger: Hanger
    width_mm: float | None
    height_mm: float | None


class Catalogue:
    """What name lookup needs of a warehouse."""

    def __init__(self, hangers: Iterable[Hanger], issues: Iterable[Issue], products: Iterable[Product] = ()) -> None:
        self.hangers = {hanger.row_id: hanger for hanger in hangers}
        self.issues = {issue.doc_id: issue for issue in issues}
        self.current = frozenset(doc_id for doc_id, issue in self.issues.items() if issue.is_current)
        self.variants = {(hanger.family, hanger.variant) for hanger in self.hangers.values() if hanger.variant}
        makers = {hanger.manufacturer for hanger in self.hangers.values() if hanger.manufacturer}
        self.makers = {maker: _maker_words(maker) for maker in makers}
        self.labels: dict[tuple[int, float | None, float | None], str] = {}
        self.stems = self._index()
        self.products: dict[Match, list[Product]] = {}
        self.product_names: dict[Key, dict[Match, None]] = {}
        for product in products:
            size = Match(self.hangers[product.hanger_id], product.width_mm, product.height_mm)
            self.products.setdefault(size, []).append(product)
            for spelling in filter(None, (product.article_number, product.name, product.gtin)):
                for prefix in ("", *self.makers.get(size.hanger.manufacturer or "", ())):
                    self.product_names.setdefault(key(f"{prefix} {spelling}"), {})[size] = None

    def _index(self) -> dict[Key, list[Hanger]]:
        """The hangers that each name stands for. A model or the letters of a family count where no name is the same."""
        names: dict[Key, list[Hanger]] = defaultdict(list)
        others: dict[Key, list[Hanger]] = defaultdict(list)
        for hanger in self.hangers.values():
            spellings = (hanger.stem, hanger.family, *(hanger.aliases or ()), *(hanger.article_numbers or ()))
            stems = {key(spelling) for spelling in spellings if spelling}
            bare = (self.without_maker(stem, hanger.manufacturer) for stem in stems)
            stems |= {stem for stem in bare if stem and any(isinstance(part, str) for part in stem)}
            stems |= {(word,) for word in self.makers.get(hanger.manufacturer or "", ())}
            for stem in stems:
                names[stem].append(hanger)
            letters = tuple(part for part in key(hanger.family or "")[:1] if isinstance(part, str))
            for stem in {key(hanger.model or ""), letters} - {()}:
                others[stem].append(hanger)
        return dict(others | names)

    def without_maker(self, name: Key, maker: str | None) -> Key | None:
        """The rest of a name that begins with the maker's, else None."""
        first = name[0] if name and isinstance(name[0], str) else ""
        for word in self.makers.get(maker or "", ()):
            if first.startswith(word):
                return tuple(part for part in (first.removeprefix(word), *name[1:]) if part != "")
        return None

    def in_force(self, eta: str | None = None, as_of: date | None = None) -> frozenset[str]:
        """The issues to look in: the current ones, or those of a date. Naming an ETA reaches a superseded one too."""
        if eta is None and as_of is None:
            return self.current
        issues = list(self.issues.values()) if eta is None else self._issues_of(eta)
        issues = [issue for issue in issues if not issue.held_back or issue.doc_id == eta] or issues
        latest: dict[str, Issue] = {}
        for issue in sorted(issues, key=lambda issue: (issue.is_current, issue.issued or date.min, issue.doc_id)):
            if as_of is None or (issue.issued or date.min) <= as_of:
                latest[issue.eta or issue.doc_id] = issue
        if not latest:
            dates = ", ".join(sorted({str(issue.issued) for issue in issues}))
            raise UsageError(f"no issue of {eta or 'any ETA'} was in force on {as_of}; the warehouse has {dates}")
        return frozenset(issue.doc_id for issue in latest.values() if eta or not self._replaced(issue, as_of))

    def _issues_of(self, eta: str) -> list[Issue]:
        """The issues of an ETA, or the one issue that a doc_id names."""
        if eta in self.issues:
            return [self.issues[eta]]
        match = _ETA.fullmatch(eta.strip())
        number = f"ETA-{match[1]}/{match[2]}" if match and not match[3] else ""
        if issues := [issue for issue in self.issues.values() if issue.eta == number]:
            return issues
        if f"ETA-{eta.strip()}" in self.issues:
            return [self.issues[f"ETA-{eta.strip()}"]]
        known = ", ".join(sorted({issue.eta for issue in self.issues.values() if issue.eta}))
        raise UsageError(f"the warehouse has no {eta}; it has {known}")

    def _replaced(self, issue: Issue, as_of: date | None) -> bool:
        successor = self.issues.get(issue.superseded_by or "")
        return bool(successor and successor.issued and as_of and successor.issued <= as_of)


def _maker_words(maker: str) -> tuple[str, ...]:
    """The letters of a maker's whole name, and of its first word."""
    return tuple("".join(filter(str.isalpha, text.casefold())) or text for text in (maker, *maker.split()[:1]))


_catalogues: WeakKeyDictionary[Warehouse, Catalogue] = WeakKeyDictionary()


def catalogue_of(warehouse: Warehouse) -> Catalogue:
    """The warehouse's catalogue, read on first use."""
    if warehouse not in _catalogues:
        _catalogues[warehouse] = read_catalogue(warehouse.connection)
    return _catalogues[warehouse]


def read_catalogue(connection: duckdb.DuckDBPyConnection) -> Catalogue:
    """The catalogue of a file, which may still be open for writing."""
    sources = {
        Hanger: "history.hangers ORDER BY row_id",
        Issue: "history.documents ORDER BY doc_id",
        Product: "history.products WHERE hanger_id NOTNULL ORDER BY product_id",
    }
    tables = []
    for kind, source in sources.items():
        query = f"SELECT {', '.join(field.name for field in fields(kind))} FROM {source}"
        tables.append([kind(*row) for row in connection.execute(query).fetchall()])
    return Catalogue(*tables)
