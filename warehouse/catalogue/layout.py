"""A table of the catalogue as headings, cells and footnotes in one language. The PDF, the sheet and the CSV show it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count, groupby, product
from string import ascii_lowercase
from typing import Any, NamedTuple

from hangerdb.validation.schemas.sizes import DIRECTIONS
from hangerdb.warehouse.catalogue.language import Language
from hangerdb.warehouse.catalogue.loads import Row
from hangerdb.warehouse.catalogue.tables import Line, Table
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.design.results import Requirement
from hangerdb.warehouse.design.standards import k_mod

NAILINGS = ("full", "partial")
COUNTS = ("n_h", "n_j", "n_nails")
NAMES = ("article_number", "gtin", "name", "eta_name")
LENGTHS = ("width", "height", "thickness")
MOST_NAMED = 12
ROUNDING_KN = 0.015
PRINTED_CAPACITIES = ("R_table", "R_duration", "R_fire")
"""Symbols of the equations that no ETA uses."""
_SUSPECT = re.compile(r"(?:^|; )(\w+) (?:of the hanger )?is suspect")


class Field(NamedTuple):
    """A column of the catalogue."""

    name: str
    nailing: str | None = None
    basis: str | None = None
    """r_k or r_d, for a capacity."""

    def headings(self, say: Language) -> tuple[str, ...]:
        """Its headings, from the top one down."""
        if self.nailing:
            return say(self.nailing), f"{say(self.basis)} [kN]" if self.basis else say("count"), say(self.name)
        return (f"{say(self.name)} [mm]" if self.name in LENGTHS else say(self.name),)


class Cell(NamedTuple):
    """A value with the texts of its footnotes."""

    value: str | float | None
    notes: tuple[str, ...] = ()
    in_doubt: bool = False


class Section(NamedTuple):
    """The lines under one sub-heading."""

    heading: str
    rows: list[list[Cell]]


@dataclass(frozen=True)
class Page:
    """One table as it is printed."""

    family: str
    fastener: str
    timber: str
    basis: str
    """That these are design capacities; empty for characteristic ones."""
    issue: str
    conditions: str
    fields: list[Field]
    sections: list[Section]
    letters: dict[str, str]
    """The letter of each footnote."""
    remarks: list[str]
    """What holds for the whole table."""

    @property
    def title(self) -> str:
        """What tells it from the other tables."""
        return " – ".join(filter(None, (self.family, self.fastener, self.timber, self.basis)))

    def marks(self, cell: Cell) -> str:
        """The letters of a cell's footnotes."""
        return ",".join(sorted(self.letters[note] for note in cell.notes))


def all_fields(bases: Sequence[str]) -> list[Field]:
    """Every column that a table can have."""
    loads = [
        [*(Field(name, nailing) for name in COUNTS), *(Field(way, nailing, b) for b, way in product(bases, DIRECTIONS))]
        for nailing in NAILINGS
    ]
    return [*map(Field, NAMES + LENGTHS), *chain.from_iterable(loads)]


def pages(tables: Iterable[Table], documents: Mapping[str, Any], say: Language, *, design: bool) -> Iterator[Page]:
    """Each table with its characteristic values, and if wanted again with its design values."""
    for table, basis in product(tables, ("r_k", "r_d") if design else ("r_k",)):
        if not table.lines and basis == "r_d":
            continue
        fields = [field for field in all_fields([basis]) if is_shown(table, field)]
        sections = [
            Section(heading, [[cell(line, field, table.conditions, say) for field in fields] for line in lines])
            for heading, lines in groupby(table.lines, lambda line: group_of(line, say))
        ]
        notes = dict.fromkeys(note for section in sections for row in section.rows for one in row for note in one.notes)
        document = documents[table.doc_id]
        yield Page(
            table.family or document["manufacturer"],
            fasteners_of(table, say),
            timber_of(table),
            say(basis) if basis == "r_d" else "",
            say.issue(document),
            "; ".join(conditions_of(table, say, design=basis == "r_d")),
            fields,
            sections,
            dict(zip(notes, _letters(), strict=False)),
            list(remarks_of(table, say)),
        )


def _letters() -> Iterator[str]:
    return ("".join(letters) for size in count(1) for letters in product(ascii_lowercase, repeat=size))


def timber_of(table: Table) -> str:
    """The table's strength class or density."""
    timber = table.conditions.timber
    return timber if isinstance(timber, str) else f"{timber:g} kg/m³"


def is_shown(table: Table, field: Field) -> bool:
    """A column without a value is left out, but the downward capacity of a nailing that the ETA has."""
    values = {_value(line, field) for line in table.lines}
    if field.name == "down":
        return any(field.nailing in line.loads for line in table.lines)
    if field.name == "n_nails":
        return values != {None} and not is_shown(table, field._replace(name="n_j"))
    return bool(values - {None})


def group_of(line: Line, say: Language) -> str:
    """The sub-heading that a line stands under."""
    flanges = line.size.hanger.flanges
    return say(line.kind.name) + (f", {say.word(flanges)}" if flanges else "")


def fasteners_of(table: Table, say: Language) -> str:
    """The table's fastener in the joist."""
    return say.fastener(table.rows[0]["fastener"] or "") if table.lines else ""


def header_fasteners_of(table: Table, say: Language) -> str:
    """The table's fastener in the header, if it is another nail or screw."""
    own = {row["header_fastener"] for row in table.rows if row["header_fastener"] != row["fastener"]}
    return " / ".join(map(say.fastener, sorted(own - {None, table.conditions.bolts})))


def conditions_of(table: Table, say: Language, *, design: bool) -> Iterator[str]:
    """All that the table's values hold for."""
    if nails := fasteners_of(table, say):
        yield f"{say('fastener')}: {nails}"
    if nails := header_fasteners_of(table, say):
        yield f"{say('header_fastener')}: {nails}"
    if sources := sorted({row["fastener_source"] for row in table.rows} - {None}):
        yield f"{say('fastener_source')}: {' / '.join(map(say.phrase, sources))}"
    yield from say.conditions(table.conditions, design=design)


def remarks_of(table: Table, say: Language) -> Iterator[str]:
    """Where the lateral load acts, what remains to be checked, and the sizes that are left out."""
    if table.conditions.lateral_at is None and any(row["lateral_lower_bound"] for row in table.rows):
        yield say("lateral_at_top")
    open_: dict[str, dict[str | None, None]] = {}
    for row, way in product(table.rows, DIRECTIONS):
        for one in _requirements(row, way, "not_checked") if row[f"{way}_r_k_kn"] else ():
            open_.setdefault(one.name, {})[one.clause] = None
    if open_:
        named = (say.requirement(name, "; ".join(filter(None, clauses))) for name, clauses in open_.items())
        yield say("to_check", ", ".join(named))
    by_cause: dict[str, list[str]] = {}
    for line in table.left_out:
        by_cause.setdefault(_why_none(next(iter(line.loads.values())), "down", say), []).append(line.name)
    for cause, names in by_cause.items():
        more = [say("more", len(names) - MOST_NAMED)] if len(names) > MOST_NAMED else []
        yield f"{say('left_out', ', '.join([*names[:MOST_NAMED], *more]))} {cause}"


def _requirements(row: Row, direction: str, outcome: str) -> list[Requirement]:
    return [one for one in row["requirements"][direction] if one.outcome == outcome]


def _why_none(row: Row, direction: str, say: Language) -> str:
    violated = [say.requirement(one.name, one.clause) for one in _requirements(row, direction, "violated")]
    return say("violated", violated[0]) if violated else say("no_value")


def _value(line: Line, field: Field) -> str | float | None:
    hanger, width, height = line.size
    if field.nailing is None:
        shows_range = hanger.width_mm is None and not line.name.startswith(hanger.name)
        own = {"width": width, "height": height, "thickness": hanger.thickness_mm}
        return (vars(line) | own | {"eta_name": hanger.name if shows_range else None})[field.name]
    row = line.loads.get(field.nailing)
    if row is None or row["status"] == "unavailable":
        return None
    return row[f"{field.name}_{field.basis}_kn" if field.basis else field.name]  # type: ignore[no-any-return]


def cell(line: Line, field: Field, conditions: Conditions, say: Language) -> Cell:
    """A line's cell. Without a downward capacity a nailing has no values, and that cell says why."""
    value, row, way = _value(line, field), line.loads.get(field.nailing or ""), field.name
    if row is None or not field.basis or (row["status"] == "unavailable" and way != "down"):
        return Cell(value)
    if value is None:
        return Cell(None, (_why_none(row, way, say),))
    in_doubt = row[f"{way}_status"] == "flagged"
    notes = [
        in_doubt and say("doubt", _doubts(row, way, say)),
        row[f"{way}_lower_bound"] and say("lower_bound"),
        field.basis == "r_k" and _has_lower_design_value(row, way, conditions) and say("lower_design"),
    ]
    return Cell(value, tuple(note for note in notes if note), in_doubt)


def _doubts(row: Row, direction: str, say: Language) -> str:
    """What is in doubt, without the numbers of this one size, so that many sizes share the footnote."""
    reason = row[f"{direction}_reason"]
    suspects = dict.fromkeys(_SUSPECT.findall(reason))
    symbols = [name for name in suspects if name not in PRINTED_CAPACITIES]
    causes = [say("suspect_capacity")] if len(symbols) < len(suspects) else []
    causes += [say("suspect", ", ".join(symbols))] if symbols else []
    others = (one for one in _requirements(row, direction, "unknown") if not _SUSPECT.search(one.detail))
    causes += [say.requirement(one.name, one.clause) for one in others]
    return "; ".join(dict.fromkeys(causes)) or str(reason).rstrip(".")


def _has_lower_design_value(row: Row, direction: str, conditions: Conditions) -> bool:
    """Readers take k_mod R_k / γ_M for the design value. Steel, or a value printed by duration, can give less."""
    factor = k_mod()[conditions.duration][conditions.service_class - 1] / conditions.gamma_m
    return bool(row[f"{direction}_r_d_kn"] < factor * row[f"{direction}_r_k_kn"] - ROUNDING_KN)


def heading_spans(columns: Sequence[Sequence[str]]) -> Iterator[tuple[tuple[int, int, int, int], str]]:
    """The three rows of headings as merged cells: top, left, bottom and right, and the text."""
    for level in range(3):
        paths = [tuple(column[: level + 1]) for column in columns]
        for path, same in groupby(range(len(paths)), paths.__getitem__):
            places = list(same)
            if len(path) > level:
                is_alone = len(columns[places[0]]) == 1
                yield (level, places[0], 2 if is_alone else level, places[-1]), path[-1]
