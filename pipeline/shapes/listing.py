"""Tables that list one thing in each row under a header of words, and what their shapes share."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from pipeline.model import Cell, RawTable
from pipeline.numbers import bare, number, parse_range
from pipeline.records import Field, Remark
from pipeline.shapes.base import Context, Reading, Shape
from pipeline.shapes.body import Cells
from pipeline.shapes.headers import Heading, headings_of
from pipeline.shapes.regroup import Regrouping
from pipeline.shapes.sections import Outline, Section, outline_of
from pipeline.shapes.vocabulary import whole_terms

REPEATED = "Rows for the same sizes are printed a second time. They count once."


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
    """The table, divided above the first row that holds a number, with its rows mended."""
    known: Listing | None = context.memory.get("listing")
    if known is None or known.table is not table:
        mended = Regrouping()
        grid = mended.unmerged([row for row in spread_down(table) if any(cell.text for cell in row)])
        depth = next((index for index, row in enumerate(grid) if any(parse_range(c.text) for c in row)), len(grid))
        labels = [_texts(row) for row in grid[:depth]]
        body = [row for row in grid[depth:] if _texts(row) not in labels]
        grid = [*grid[:depth], *mended.rejoined(mended.unshifted(grid[:depth], body))]
        grid = _without_empty_end(grid) if depth else grid
        columns = headings_of(list(map(_spread_across, grid[:depth]))) or [Heading(())] * max(map(len, grid), default=1)
        outline = outline_of(context)
        known = Listing(table, grid[:depth], columns, grid[depth:], outline, outline.sections[table.number], mended)
        context.memory["listing"] = known
    return known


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
    """A shape for listings. One without a header continues the one before, if it is as wide and in its section."""

    def read_table(table: RawTable, context: Context) -> Reading | None:
        listing = listing_of(table, context)
        if not listing.header and context.previous_shape == name:
            earlier: Listing = context.memory[name]
            if (len(earlier.headings), earlier.section) == (len(listing.headings), listing.section):
                listing = replace(listing, header=earlier.header, headings=earlier.headings)
        if not listing.header or not listing.body or not knows(listing):
            return None
        context.memory[name] = listing
        reading = read(listing, context)
        listing.mended.mark(reading.records)
        reading.remarks += _repeats(listing, context.memory.setdefault(f"{name} rows", set()))
        return reading

    return Shape(name, read_table, order)


def _repeats(listing: Listing, seen: set[object]) -> list[tuple[Cell, Remark]]:
    """A remark if rows stand a second time for one product. They are read again, and joined by their keys later."""
    again = []
    for row in listing.body:
        key = replace(listing.section, number=0), _texts(row)
        again += [row[0]] if row[0].text and key in seen else []
        seen.add(key)
    return [(cell, Remark("repeated_rows", REPEATED, None)) for cell in again[:1]]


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
