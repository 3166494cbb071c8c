"""The sizes of a document: each with its hangers, and with what the other tables say of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

from hangerdb.pipeline.numbers import SLACK_MM, first_number, size_key
from hangerdb.pipeline.profile.families import Borrowed, Family
from hangerdb.validation.assemble.repeats import merged
from hangerdb.validation.rows import Row, Rows, Value

WIDTHS = ("width_min_mm", "width_max_mm")
HEIGHTS = ("height_min_mm", "height_max_mm")


@dataclass(eq=False)
class GridColumn:
    """One column of a width × blank grid. It has a header on each page."""

    headers: list[Row]
    points: list[Row] = field(default_factory=list)

    @property
    def header(self) -> Row:
        """The first header."""
        return self.headers[0]

    @property
    def widths(self) -> list[float]:
        """The widths that it has a value for."""
        printed = (point for point in self.points if point.get("k_h1") is not None)
        return [width for point in printed if (width := point.get("width_mm") or point.get("width_max_mm"))]


@dataclass(eq=False)
class Size:
    """Hangers that share their nail layout and form factors: one blank, in any thickness."""

    label: str
    hangers: list[Row]
    statements: list[Row] = field(default_factory=list)
    """Rows of counts and factors, each for one nailing."""
    columns: list[GridColumn] = field(default_factory=list)
    layouts: dict[str, Row] = field(default_factory=dict)
    """Its rows of `nail_layouts`, by nailing."""
    factors: list[Row] = field(default_factory=list)
    """Its rows of `form_factors`."""
    other_label: str | None = None
    """What another table calls it."""

    @property
    def first(self) -> Row:
        """The hanger that stands for the size."""
        return self.hangers[0]

    @cached_property
    def family(self) -> str:
        """Its family."""
        return str(self.first.get("family"))

    @cached_property
    def key(self) -> str:
        """What all spellings of its label share."""
        return size_key(self.label)

    @property
    def series(self) -> str:
        """Its name in the column `series`: `BSI 320 model 2`."""
        name, variant = str(self.first.get("name")), self.first.get("variant")
        base = name if self.first.get("band") or self.family in self.label else f"{self.family} {self.label}"
        return f"{base} {variant}" if variant and variant != self.label else base

    @cached_property
    def span(self) -> tuple[float, float]:
        """Its least and greatest width."""
        return span_of(self.first)

    @property
    def widths(self) -> dict[str, Value]:
        """The range for its rows of factors. Where tables differ on it, all agree on this much: it has no doubts."""
        return {name: Value(value.value, value.cell) for name, value in picked(self.first, *WIDTHS).items()}

    def is_made_in(self, width: float | None) -> bool:
        """Whether the width lies in its range."""
        low, high = self.span
        return width is not None and low <= width <= high


def span_of(row: Row) -> tuple[float, float]:
    """A row's range of widths. An end that is not printed is open."""
    return row.get("width_min_mm") or 0, row.get("width_max_mm") or inf


def covers(row: Row, width: float) -> bool:
    """Whether the width lies in the row's range."""
    low, high = span_of(row)
    return low <= width <= high


def picked(row: Row, *names: str) -> dict[str, Value]:
    """Those of the named values that the row has."""
    return {name: row.values[name] for name in names if name in row.values}


class Sizes:
    """The sizes by family."""

    def __init__(self, rows: Rows, families: Mapping[str, Family]) -> None:
        self.families = families
        self._by_family: dict[str, list[Size]] = {}
        for hanger in _listed_hangers(rows):
            label = _without_thickness(hanger)
            same = (size for size in self.of(hanger.get("family")) if _is_same_size(size, hanger, label))
            if size := next(same, None):
                size.hangers.append(hanger)
            else:
                self.add(label, hanger)

    def __iter__(self) -> Iterator[Size]:
        return (size for sizes in self._by_family.values() for size in sizes)

    def of(self, family: str | None) -> list[Size]:
        """The sizes of one family, in the order of its tables."""
        return self._by_family.get(family or "", [])

    def add(self, label: str, hanger: Row) -> Size:
        """A new size."""
        size = Size(label, [hanger])
        self._by_family.setdefault(size.family, []).append(size)
        return size

    def lender(self, family: str, what: Borrowed) -> str | None:
        """The family whose table the profile refers this one to."""
        return self.families[family].borrows.get(what) if family in self.families else None


def _listed_hangers(rows: Rows) -> list[Row]:
    """One hanger for each name, from all the tables that list it."""
    listings: dict[tuple[object, ...], list[Row]] = {}
    for row in (*rows.of("listed_size"), *rows.of("listed_detail")):
        listings.setdefault((row.get("family"), row.get("variant"), size_key(row.get("name"))), []).append(row)
    hangers = [Row("hangers", listed[0].table, merged(listed)) for listed in listings.values()]
    for hanger in hangers:
        if "blank_mm" not in hanger.values and (blank := _blank_in_name(hanger)):
            hanger.values["blank_mm"] = Value(blank, hanger.values["name"].cell)
    return hangers


def _blank_in_name(hanger: Row) -> float | None:
    """The first number of a model's name, if the widest or the narrowest size folds from a blank that long."""
    blank = first_number(hanger.get("label") or "")
    for width, height in zip(map(hanger.get, WIDTHS), map(hanger.get, reversed(HEIGHTS)), strict=True):
        if blank and width and height and abs(width + 2 * height - blank) <= SLACK_MM:
            return blank
    return None


def _without_thickness(hanger: Row) -> str:
    """`600` for `600/2.5X`."""
    label = hanger.get("label") or ""
    start, _, rest = label.partition("/")
    return start if rest and first_number(rest) == hanger.get("thickness_mm") else label


def _is_same_size(size: Size, hanger: Row, label: str) -> bool:
    same_design = all(size.first.get(name) == hanger.get(name) for name in ("variant", "band"))
    return same_design and size.key == size_key(label)
