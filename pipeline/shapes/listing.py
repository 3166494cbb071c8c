"""Tables that list one thing in each row under a header of words, and what their shapes share."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import bare, number, parse_range
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.shapes.base import Context, Reading, Shape
from hangerdb.pipeline.shapes.body import Cells
from hangerdb.pipeline.shapes.headers import Heading, headings_of
from hangerdb.pipeline.shapes.regroup import Regrouping
from hangerdb.pipeline.shapes.sections import Outline, Section, outline_of
from hangerdb.pipeline.shapes.vocabulary import whole_terms

CONTINUED = "continued listings"
"""In the context's memory: the shape that has read each table along with the one before it."""


@dataclass(frozen=True)
class Listing:
    """A table's header and body, and the section that it stands in."""

    table: RawTable
    header: list[Cells]
    headings: list[Heading]
    body: list[Cells]
    outline: Outline
    section: Section
    mended: Regrouping

    @cached_property
    def column_terms(self) -> list[frozenset[str]]:
        """What the header names over each column."""
        return [heading.terms for heading in self.headings]

    @cached_property
    def terms(self) -> frozenset[str]:
        """All that the header names."""
        return frozenset().union(*self.column_terms)

    def columns(self, *wanted: str, but: tuple[str, ...] = ()) -> list[int]:
        """The columns whose header names all the wanted terms and none of `but`."""
        return [col for col, named in enumerate(self.column_terms) if named >= {*wanted} and named.isdisjoint(but)]

    def column(self, *wanted: str, but: tuple[str, ...] = ()) -> int | None:
        """The first of `columns`."""
        return next(iter(self.columns(*wanted, but=but)), None)

    def symbol_columns(self, term: str) -> list[int]:
        """The columns with a label that is nothing but the term. A title may name it too."""
        headed = enumerate(self.headings)
        return [col for col, heading in headed if any(term in whole_terms(cell.text) for cell in heading.cells)]

    def family_of(self, name: str = "") -> str | None:
        """The family that a name belongs to, else that of the section."""
        return self.outline.family_of(name, self.section)

    def families_of(self, label: str) -> list[str | None]:
        """Each family that a label such as `BSD/BSDI` names, else that of the section."""
        named = self.outline.families.named_in(label)
        return [*named] if len(named) > 1 else [self.family_of(label)]

    def aligned(self, key: int, is_key: Callable[[str], object]) -> Iterator[tuple[Cells, list[Remark]]]:
        """The body's rows. One that has lost the cells before its `key` column is moved back."""
        for row in self.body:
            if key and is_key(row[0].text) and not any(cell.text for cell in row[-key:]):
                evidence = f"The row starts with its key and ends in empty cells: it stands {key} too far left."
                yield [*row[-key:], *row[:-key]], [Remark("shifted_row", evidence)]
            else:
                yield row, []


def listing_of(table: RawTable, context: Context) -> Listing:
    """The table as a listing, worked out once for all shapes."""
    known: Listing | None = context.memory.get("listing")
    if known is None or known.table is not table:
        known = context.memory["listing"] = _listing(table, spread_down(table), outline_of(context))
    return known


def _listing(table: RawTable, rows: list[Cells], outline: Outline) -> Listing:
    """The rows, mended and divided above the first that holds a number. A header repeated further down is left out."""
    mended = Regrouping()
    rows = mended.unmerged(mended.once(rows))
    depth = next((index for index, row in enumerate(rows) if _holds_number(row)), len(rows))
    labels = [_texts(row) for row in rows[:depth]]
    body = mended.rejoined(mended.unshifted(rows[:depth], [row for row in rows[depth:] if _texts(row) not in labels]))
    rows = _without_empty_end([*rows[:depth], *body])
    columns = headings_of(list(map(_spread_across, rows[:depth])))
    return Listing(table, rows[:depth], columns, rows[depth:], outline, outline.sections[table.number], mended)


def _holds_number(row: Cells) -> bool:
    return any(parse_range(cell.text) for cell in row if cell.text)


def _texts(row: Cells) -> tuple[str, ...]:
    return tuple(cell.text for cell in row)


def _without_empty_end(grid: list[Cells]) -> list[Cells]:
    width = max((col + cell.col_span for row in grid for col, cell in enumerate(row) if cell.text), default=0)
    return [row[:width] for row in grid]


def _spread_across(row: Cells) -> Cells:
    """A label in each column that it spans. Some spans may be lost, so the rest must look like a transcript's."""
    spread = list(row)
    for col, cell in enumerate(row):
        if cell.col_span > 1:
            spread[col : col + cell.col_span] = [cell._replace(col_span=1)] * len(row[col : col + cell.col_span])
    return spread


def listing_shape(
    name: str, knows: Callable[[Listing], bool], read: Callable[[Listing, Context], Reading], order: int = 30
) -> Shape:
    """A shape for listings. It reads a table together with those that continue it."""

    def read_table(table: RawTable, context: Context) -> Reading | None:
        continued: dict[int, str] = context.memory.setdefault(CONTINUED, {})
        if table.number in continued:
            return Reading() if continued[table.number] == name else None
        listing = listing_of(table, context)
        if not listing.header or not listing.body or not knows(listing):
            return None
        if parts := list(_continuations(listing, context.document.tables)):
            continued.update({part.number: name for part in parts})
            rows = [row for part in (table, *parts) for row in spread_down(replace(part, n_cols=table.n_cols))]
            listing = _listing(table, rows, listing.outline)
        reading = read(listing, context)
        listing.mended.mark(reading)
        for record in reading.records if parts else ():
            record.table = max((cell.table for _, cell in record.fields.values() if cell), default=record.table)
        return reading

    return Shape(name, read_table, order)


def _continuations(listing: Listing, tables: list[RawTable]) -> Iterator[RawTable]:
    """The next tables of the section that have no header and end where this one does. Page furniture is passed over."""
    first = listing.table
    for table in tables[first.number + 1 :]:
        if first.headings and not table.headings:
            continue
        top = [cell for cell in table.cells if cell.row == 0]
        same_section = listing.outline.sections[table.number] == listing.section
        if not (same_section and _holds_number(top) and 0 <= first.n_cols - table.n_cols <= 1):
            return
        yield table


def spread_down(table: RawTable) -> list[Cells]:
    """The table's grid, in which a number that spans rows stands in each of them."""
    grid = table.grid()
    for cell in table.cells:
        if cell.row_span > 1 and parse_range(cell.text):
            for row in grid[cell.row + 1 : cell.row + cell.row_span]:
                row[cell.col] = cell
    return grid


def field_of(cell: Cell) -> Field:
    """A cell as a field."""
    return Field(cell.text, cell)


def fields_of(row: Cells, columns: Mapping[str, int | None]) -> dict[str, Field]:
    """The row's cell for each field that has a column."""
    return {name: field_of(row[col]) for name, col in columns.items() if col is not None}


def nail_count(cell: Cell, name: str) -> tuple[Field, list[Remark]]:
    """A count that may be printed for each side: `8 + 8` is 16, and so `11+1 1` can only be 22."""
    sides = [side.strip() for side in bare(cell.text).split("+")]
    counts = [number(side.replace(" ", "")) for side in sides]
    if len(sides) != 2 or counts[0] is None or counts[1] is None:
        return field_of(cell), []
    total = Field(f"{counts[0] + counts[1]:g}", cell)
    if counts[0] != counts[1]:
        return total, [Remark("unequal_sides", "The two sides have different counts.", "suspect", (name,))]
    broken = re.search(r"\d \d", cell.text)
    return total, [Remark("split_number", "A space stands inside a number.", fields=(name,))] if broken else []


def unread(row: Cells, why: str) -> tuple[Cell, Remark]:
    """The remark on a row that gives no record."""
    printed = " | ".join(cell.text for cell in row if cell.text)
    return row[0], Remark("unreadable_row", why, "missing", printed=printed)
