"""Give each body cell its meaning. Observations with equal dimensions make an entry: one future row of data."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.tables.cells import BodyRow, form_of, is_filled, values_in
from hangerdb.pipeline.tables.columns import KEYS, Column, size_in_name
from hangerdb.pipeline.tables.context import Context
from hangerdb.pipeline.tables.labels import Label
from hangerdb.pipeline.tables.meaning import CONDITIONS, TELLING, Doubt, Meaning, Stub, meanings_of
from hangerdb.pipeline.tables.names import name_in
from hangerdb.pipeline.tables.quantities import CAPACITY, COUNTS, DIMENSIONS, FACTORS, NAMES, UNUSED, quantity_of
from hangerdb.pipeline.tables.stubs import stub_columns_of

Line = list[tuple[Meaning, Field]]
"""The observations of one size: a row, or in a turned table a column."""
Group = tuple[Meaning, dict[str, list[int]], dict[str, list[int]]]
"""The observation that leads an entry, and where each of the entry's quantities stands in the line and in the table."""
_STORED = (None, "kN", "mm")
_TWO_PAIRS = re.compile(r"[\d.,]+ ?(?:[+/] ?[\d.,]+ ?\(|\+ ?[\d.,]+ ?/ ?[\d.,]+ ?\+)")
_MEMBERS = frozenset({"header", "joist"})
_PLACES = frozenset({"top", "face", "sides", "bottom"})


@dataclass(eq=False)
class Entry:
    """Observations that belong together, by their quantities, with the facts that hold for them."""

    fields: dict[str, Field]
    lead: Meaning
    row: BodyRow
    columns: Sequence[Column]
    remarks: list[Remark]
    cols: dict[str, list[int]]
    """Where in its row each quantity stands."""

    def text(self, name: str) -> str:
        """The text of a field, if it has that field."""
        return self.fields[name].text if name in self.fields else ""


@dataclass
class Strip:
    """The cells of a turned table that stand below one another and are about one size."""

    row: BodyRow
    columns: Sequence[Column]
    keys: Line = field(default_factory=list)
    """Those that say which size it is."""
    lines: dict[tuple[str, ...], tuple[Line, BodyRow]] = field(default_factory=dict)
    """The others, by what the labelled columns hold in their rows."""


@dataclass
class Observer:
    """Reads the rows of one table."""

    table: RawTable
    context: Context
    around: list[Label]
    entries: list[Entry] = field(default_factory=list)
    doubts: dict[Doubt, None] = field(default_factory=dict)
    observations: list[Line] = field(default_factory=list)
    _strips: list[Strip] = field(default_factory=list)
    _open: dict[tuple[int, tuple[Cell, ...]], Strip] = field(default_factory=dict)
    """The last strip of each column under each header."""

    def read(self, rows: list[BodyRow], columns: Sequence[Column], subheadings: list[Cell]) -> None:
        """Observe rows that stand under one header and sub-heading."""
        stub_columns = stub_columns_of(rows, columns, lambda text: self.context.read(text, self.table))
        value_columns = [
            col
            for col, column in enumerate(columns)
            if (col not in stub_columns or column.quantity) and not _is_sliver(col, columns, rows)
        ]
        above = self._subheadings(subheadings)
        stubs: dict[tuple[str, ...], tuple[Stub, dict[object, list[Meaning]]]] = {}
        notes = (
            [self.table.caption, *self.context.notes(self.table), *self.table.before[:-5:-1]]
            if self.context.reads_prose
            else []
        )
        for row in rows:
            key = tuple(row.fields[col].text for col in stub_columns)
            if key not in stubs:
                stubs[key] = self._stub(row, columns, stub_columns, above), {}
            stub, known = stubs[key]
            line: Line = []
            for col in value_columns:
                printed = row.fields[col]
                values = values_in(printed.text)
                shape = (2, 2) if len(values) == 4 and _TWO_PAIRS.match(printed.text) else (len(values),)
                if (meanings := known.get((col, shape))) is None:
                    meanings = known[col, shape] = meanings_of(col, columns[col], stub, self.around, shape, notes)
                if len(meanings) == 1:
                    line.append((meanings[0], printed))
                else:
                    line += [(m, Field(text, printed.cell)) for m, text in zip(meanings, values, strict=True)]
            self._take(line, row, columns, stub)

    def _subheadings(self, cells: list[Cell]) -> Stub:
        labels = [label for cell in reversed(cells) for label in self.context.read(cell.text, self.table)]
        named = [Label(name, frozenset(), {"model": name}) for cell in cells[-1:] if (name := name_in(cell.text))]
        quantity = quantity_of(labels)
        return Stub(
            [*named, *labels], quantity if quantity in (CAPACITY, *FACTORS) else None, [], next(iter(cells), None)
        )

    def _stub(self, row: BodyRow, columns: Sequence[Column], stub_columns: list[int], above: Stub) -> Stub:
        labels: list[Label] = []
        unknown, nearest = [], None
        for col in reversed(stub_columns):
            text, cell = row.fields[col]
            read = self.context.read(text, self.table, columns[col].terms) if form_of(text) != "dash" else []
            is_case = columns[col].quantity in ("direction", "nailing")
            read = [replace(label, terms=label.terms - _MEMBERS) for label in read] if is_case else read
            labels += read
            if columns[col].quantity == "fastener":
                labels += [Label(each.text, each.terms & {"nail", "screw"}, each.facts) for each in columns[col].labels]
            nearest = cell if cell and any(label.terms - {"value"} for label in read) and not nearest else nearest
            is_said = any(label.facts or quantity_of([label], True) for label in read) or not text
            is_needed = columns[col].quantity != "fastener"
            unknown += (
                [cell] if cell and read and is_needed and not is_said and not self._is_plain(read, columns[col]) else []
            )
        quantity = quantity_of(labels, any(form_of(text) in ("word", "size") for text, _ in row.fields[-1:]))
        quantity = None if quantity in (*NAMES, *DIMENSIONS) and any(label.facts for label in labels) else quantity
        return Stub([*labels, *above.labels], quantity or above.quantity, unknown, nearest or above.cell)

    @staticmethod
    def _is_plain(read: list[Label], column: Column) -> bool:
        """Whether a stub cell may say nothing: it has known words, and its column promises no dimension."""
        return column.quantity is None and any(label.is_known for label in read)

    def _take(self, line: Line, row: BodyRow, columns: Sequence[Column], stub: Stub) -> None:
        """A row is one size. If its stub names a quantity, the table is turned: each column of values is one."""
        self.observations.append(line)
        is_across = stub.quantity is not None or any(strip.keys for strip in self._open.values())
        free = [each for each in (line if is_across else ()) if columns[each[0].col].quantity in (None, CAPACITY)]
        if not any(meaning.quantity or meaning.doubt for meaning, _ in free):
            self._enter(line, row, columns)
            return
        own = [each for each in line if each not in free and each[0].quantity]
        for meaning, printed in free:
            is_key = meaning.quantity in (*KEYS, *DIMENSIONS) and not own
            strip = self._open.get(place := (meaning.col, columns[meaning.col].cells))
            if strip is None or (is_key and any(other.quantity == meaning.quantity for other, _ in strip.keys)):
                strip = self._open[place] = Strip(row, columns)
                self._strips.append(strip)
            if is_key:
                strip.keys.append((meaning, printed))
            else:
                strip.lines.setdefault(tuple(f.text for _, f in own), ([*own], row))[0].append((meaning, printed))

    def finish(self) -> list[Entry]:
        """The entries, with those of the sizes that stand in columns."""
        for strip in self._strips:
            for line, row in strip.lines.values() or [([], strip.row)]:
                self._enter([*strip.keys, *line], BodyRow(row.fields), strip.columns)
        return self.entries

    def _enter(self, line: Line, row: BodyRow, columns: Sequence[Column]) -> None:
        meanings = tuple(meaning for meaning, _ in line)
        groups, doubts = _grouped(meanings)
        for index, doubt in doubts:
            if is_filled(line[index][1].text):
                self.doubts[doubt or _conflict(meanings[index], columns, line[index][1])] = None
        for lead, places, cols in groups:
            fields = {
                name: line[at[0]][1] if len(at) == 1 and line[at[0]][0].unit in _STORED else _joined(name, line, at)
                for name, at in places.items()
            }
            names = {col: name for name, listed in cols.items() for col in listed} if row.remarks else {}
            remarks = [
                remark if col is None else replace(remark, fields=(names[col],))
                for remark, col in row.remarks
                if col is None or col in names
            ]
            for name in ("model", "size") if "width_mm" not in fields else ():
                fields |= size_in_name(fields[name], columns[cols[name][0]]) if name in cols else {}
            fields = fields | lead.facts | fields
            self.entries.append(Entry(fields, lead, row, columns, remarks, cols))


def _is_sliver(col: int, columns: Sequence[Column], rows: list[BodyRow]) -> bool:
    """An empty column under the same labels as one beside it: the reader saw two columns where there is one."""
    beside = (*columns[max(col - 1, 0) : col], *columns[col + 1 : col + 2])
    return any(other.cells == columns[col].cells for other in beside) and not any(row.fields[col].text for row in rows)


def _joined(name: str, line: Line, indices: list[int]) -> Field:
    """One field from one cell, or from several that are parts of a name, articles, or nails to add up."""
    meaning, first = line[indices[0]]
    if len(indices) == 1:
        is_converted = name.endswith(("_kn", "_mm")) and number(first.text)
        return Field(f"{first.text} {meaning.unit}", first.cell) if is_converted and first.text[-1:] != "N" else first
    texts = [line[index][1].text for index in indices if is_filled(line[index][1].text)]
    if name in COUNTS:
        return Field(f"{sum(filter(None, map(number, texts))):g}", first.cell)
    texts = [
        text for text in dict.fromkeys(texts) if not any(other != text and other.startswith(text) for other in texts)
    ]
    return Field((";" if name == "article_numbers" else " ").join(texts), first.cell)


def _conflict(meaning: Meaning, columns: Sequence[Column], printed: Field) -> Doubt:
    cells = [*columns[meaning.col].unknown, *columns[meaning.col].cells, printed.cell]
    label = next(cell for cell in cells if cell)
    is_needed = meaning.quantity in (CAPACITY, *FACTORS, "n_h", "n_j")
    return Doubt(
        label, "means the same as another label, and nothing tells their values apart", "full, partial" * is_needed
    )


@lru_cache(maxsize=256)
def _grouped(meanings: tuple[Meaning, ...]) -> tuple[list[Group], list[tuple[int, Doubt | None]]]:
    """The entries of a line, and the observations that are in doubt. None is the doubt that two are alike."""
    doubts: list[tuple[int, Doubt | None]] = [(i, m.doubt) for i, m in enumerate(meanings) if m.doubt]
    usable = {i: m for i, m in enumerate(meanings) if m.quantity not in (None, UNUSED) and not m.doubt}
    for index, doubt in list(_less_told(usable)):
        doubts.append((index, doubt))
        usable.pop(index, None)
    alike: dict[object, list[int]] = {}
    for index, meaning in usable.items():
        said = (
            {name: fact.text for name, fact in meaning.facts.items()} if meaning.quantity == CAPACITY else meaning.case
        )
        names = (
            (*TELLING, *CONDITIONS, "fastener kind", "timber kind") if meaning.quantity not in FACTORS else _OF_FACTORS
        )
        alike.setdefault((meaning.quantity, _is_of_nail(meaning), *map(said.get, names)), []).append(index)
    cells = {}
    for indices in alike.values():
        if len(indices) == 1 or all(_adds_up(usable[index]) for index in indices):
            cells[indices[0]] = indices
        else:
            doubts += [(index, None) for index in indices]
    slots = {index: usable[index] for index in cells}
    groups = []
    for lead, own in _leads(slots):
        places = {name: cells[index] for name, index in _members(lead, own, slots).items()}
        groups.append((lead, places, {name: [meanings[index].col for index in at] for name, at in places.items()}))
    return groups, doubts


def _less_told(meanings: dict[int, Meaning]) -> Iterator[tuple[int, Doubt]]:
    """A capacity that names no nailing or fastener, beside one in the same direction that does, has lost a label."""
    capacities = {index: meaning for index, meaning in meanings.items() if meaning.quantity == CAPACITY}
    for name, choices in (("nailing", "full, partial"), ("fastener", "such as 4.0x50")):
        told = {
            (each.facts["direction"].text, each.case.get("support"))
            for each in capacities.values()
            if name in each.case
        }
        for index, each in capacities.items():
            is_lost = name not in each.facts and (each.facts["direction"].text, each.case.get("support")) in told
            if is_lost and each.label and each.case.keys().isdisjoint({"n_nails", "nail_length"}):
                yield index, Doubt(each.label, f"does not say for which {name} the capacities hold", choices)


_OF_FACTORS = ("nailing", "flanges", "blank_mm", "model", "width_mm", "height_mm", "thickness_mm")


def _is_of_nail(meaning: Meaning) -> frozenset[str]:
    return meaning.terms & {"smooth", "threaded"} if meaning.quantity == "n_eff" else frozenset()


def _adds_up(meaning: Meaning) -> bool:
    return meaning.quantity in (*NAMES, "fastener") or (meaning.quantity in COUNTS and bool(meaning.terms & _PLACES))


def _telling(meaning: Meaning) -> dict[str, str]:
    """Factors hold for a direction of their own, and sizes for any load."""
    names = TELLING if meaning.quantity in (CAPACITY, *COUNTS, "fastener", "nail_length") else _OF_FACTORS
    skipped = "nailing" if meaning.quantity in KEYS - {"nail_length"} else "support" * (meaning.quantity == "n_bolts")
    return {name: meaning.case[name] for name in names if name in meaning.case and name != skipped}


def _leads(slots: dict[int, Meaning]) -> Iterator[tuple[Meaning, int | None]]:
    """Each capacity leads an entry. So does each case of the factors, or without both, of the sizes and counts."""
    capacities = [(meaning, index) for index, meaning in slots.items() if meaning.quantity == CAPACITY]
    factors = [meaning for meaning in slots.values() if meaning.quantity in FACTORS]
    yield from capacities
    counts = [meaning for meaning in slots.values() if meaning.quantity in COUNTS]
    others = factors or ([] if capacities else counts or [*slots.values()][-1:])
    cases = {frozenset(_telling(meaning).items()): meaning for meaning in reversed(others)}
    for case, meaning in reversed(cases.items()):
        if not any(case < other and (factors or cases[other].quantity != meaning.quantity) for other in cases):
            yield meaning, None


def _members(lead: Meaning, own: int | None, slots: dict[int, Meaning]) -> dict[str, int]:
    """For each quantity, the observation that fits the lead best."""
    case = _telling(lead) | {name: fact.text for name, fact in lead.facts.items() if name in TELLING}
    best: dict[str, tuple[int, int]] = {}
    counts = Counter(meaning.quantity for meaning in slots.values())
    for index, meaning in slots.items():
        if meaning.quantity in (FACTORS if own is not None else ()) or (meaning.quantity == CAPACITY and index != own):
            continue
        conditions = [(meaning.case.get(name), lead.case.get(name)) for name in (*CONDITIONS, "fastener kind")]
        is_of_row = lead.is_across and not meaning.is_across and counts[meaning.quantity] == 1
        agrees = is_of_row or all(None in pair or pair[0] == pair[1] for pair in conditions)
        if agrees and _telling(meaning).items() <= case.items():
            fit = len(_telling(meaning)) + sum(None not in pair for pair in conditions)
            name = "_".join((str(meaning.quantity), *_is_of_nail(meaning)))
            best[name] = max(best.get(name, (-1, 0)), (fit, index))
    return {name: index for name, (_, index) in best.items()}
