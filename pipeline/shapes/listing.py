"""Tables that list one thing in each row under a header of words, and what their shapes share."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from pipeline.model import Cell, RawTable
from pipeline.numbers import bare, number, parse_range
from pipeline.records import Field, Remark
from pipeline.shapes.base import Context, Reading, Shape
from pipeline.shapes.headers import Heading, headings
from pipeline.shapes.sections import Outline, Section, outline_of
from pipeline.shapes.vocabulary import whole_terms

Cells = list[Cell]


@dataclass(frozen=True)
class Listing:
    """A table's header and body, and the section that it stands in."""

    table: RawTable
    header: list[Cells]
    headings: list[Heading]
    body: list[Cells]
    outline: Outline
    section: Section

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
    """The table, divided above the first row that holds a number. A header repeated further down is left out."""
    known: Listing | None = context.memory.get("listing")
    if known is None or known.table is not table:
        grid = spread_down(table)
        depth = next((index for index, row in enumerate(grid) if any(parse_range(c.text) for c in row)), len(grid))
        labels = [[cell.text for cell in row] for row in grid[:depth]]
        body = [row for row in grid[depth:] if any(texts := [cell.text for cell in row]) and texts not in labels]
        outline = outline_of(context)
        known = Listing(table, grid[:depth], headings(table, depth), body, outline, outline.sections[table.number])
        context.memory["listing"] = known
    return known


def listing_shape(
    name: str, knows: Callable[[Listing], bool], read: Callable[[Listing, Context], Reading], order: int = 30
) -> Shape:
    """A shape for listings. One without a header continues the one before, if it is as wide and in its section."""

    def read_table(table: RawTable, context: Context) -> Reading | None:
        listing = listing_of(table, context)
        if not listing.header and context.previous_shape == name:
            earlier: Listing = context.memory[name]
            if (earlier.table.n_cols, earlier.section) == (table.n_cols, listing.section):
                listing = replace(listing, header=earlier.header, headings=earlier.headings)
        if not listing.header or not knows(listing):
            return None
        context.memory[name] = listing
        return read(listing, context)

    return Shape(name, read_table, order)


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


def stated(**texts: str | None) -> dict[str, Field]:
    """Fields that no cell holds. None is left out."""
    return {name: Field(text) for name, text in texts.items() if text}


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
