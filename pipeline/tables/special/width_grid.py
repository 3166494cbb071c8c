"""k_H,1 by width and blank: a row for each width, and two columns for each blank."""

from dataclasses import dataclass, replace
from itertools import groupby

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.numbers import first_number, number, parse_range
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.tables.cells import Cells, stated, unread
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.mending.regroup import Regrouping
from hangerdb.pipeline.tables.names import product_name
from hangerdb.pipeline.tables.sections import nailing_in
from hangerdb.pipeline.tables.special.grid_header import GridHeader, is_body, read_header, settle_blanks
from hangerdb.pipeline.tables.special.grid_rows import Point, read_points
from hangerdb.pipeline.tables.vocabulary import terms

NAME = "width_grid"
FACTORS = "width_grid factors"
"""In the context's memory: each k_H,1 read so far, by column and width."""


@dataclass(frozen=True)
class Grid:
    """A header with what the text around it says. Rows without a header continue the last one."""

    header: GridHeader
    section: int
    family: str
    nailing: str
    family_remarks: tuple[Remark, ...] = ()
    nailing_remarks: tuple[Remark, ...] = ()

    def column_ids(self) -> list[str]:
        """A name for each column that is the same on every page of the grid. Labels may repeat."""
        sizes = [column.size for column in self.header.columns]
        start = f"{self.family} {self.header.band} {self.nailing}"
        return [f"{start} {size} {sizes[:index].count(size)}" for index, size in enumerate(sizes)]


def read(table: RawTable, context: Context) -> Reading | None:
    """Each run of rows, under its own header or the one before."""
    grid: Grid | None = context.memory.get(NAME)
    if grid and grid.section != context.outline.sections[table.number].number:
        grid = None
    continues = context.previous == NAME and grid and 0 < table.n_cols - 2 * len(grid.header.columns) <= 2
    if not continues and not any("k_h1" in terms(cell.text) for cell in table.cells if cell.text[:1] in ("k", "K")):
        return None
    reading = Reading()
    mended = Regrouping()
    rows = mended.unmerged(mended.once(table.grid()), _owner)
    for index, (in_body, group) in enumerate(groupby(rows, key=is_body)):
        run = list(group)
        header = None if in_body else read_header(run)
        if index == 0 and not header and not (in_body and continues):
            return None
        if header:
            grid = _grid(header, table, context, grid)
        elif in_body and grid:
            for body in _restarts(mended.rejoined(run, keyed=True)):
                grid = _load(grid, body, table, context, reading)
        else:
            reading.remarks += [unread(row, "The row is neither a header nor under one.") for row in run]
            grid = grid if len(run) == 1 else None
    context.memory[NAME] = grid
    mended.mark(reading)
    return reading


def _owner(row: Cells, col: int) -> int | None:
    """Of merged sizes, the one that has a lone pair: that whose width makes a round blank with its height."""
    height = number(row[col - 1 + col % 2].text) if col else None
    widths = [number(text) for text in row[0].text.split()]
    fitting = [index for index, width in enumerate(widths) if width and height and (width + 2 * height) % 10 == 0]
    return fitting[0] if len(fitting) == 1 else None


def _grid(header: GridHeader, table: RawTable, context: Context, earlier: Grid | None) -> Grid:
    section = context.outline.sections[table.number].number
    family, family_remarks = _family(header, table, context)
    if nailing := nailing_in([*table.before, *header.titles]):
        return Grid(header, section, family, nailing, family_remarks)
    if earlier and earlier.family == family:
        return replace(earlier, header=header)
    evidence = "Nothing names the grid's nailing. It is taken for full nailing, which is on the safe side."
    unsaid = Remark("nailing_not_stated", evidence, None, ("nailing",))
    return Grid(header, section, family, "full", family_remarks, (unsaid,))


def _family(header: GridHeader, table: RawTable, context: Context) -> tuple[str, tuple[Remark, ...]]:
    """The family that the grid names, else that of its section, unless its heading is lost.

    That shows in labels that the section does not list, and in another family's name in the next table.
    """
    outline = context.outline
    section = outline.sections[table.number]
    if named := outline.families.named_in(" ".join(header.titles)):
        return named[0], ()
    if _is_listed(header, table, context):
        return section.families[0], ()
    later = (t for t in context.document.tables if t.number > table.number and outline.sections[t.number] == section)
    below = (outline.families.exactly(cell.text) for t in later for cell in t.cells if cell.col == 0 and cell.row < 4)
    family = next(filter(None, below), None)
    if family and family not in section.families:
        evidence = f"The grid stands under the heading of {section.title}, but the table after it is that of {family}."
        return family, (Remark("heading_lost", evidence, fields=("family",)),)
    return family or context.family_of("", table, tuple(header.titles)), ()


def _is_listed(header: GridHeader, table: RawTable, context: Context) -> bool:
    """Whether most of the grid's labels stand in the names of sizes that its section has listed above it."""
    sections = context.outline.sections
    above = (t for t in context.document.tables if t.number < table.number)
    own = (t for t in above if sections[t.number].number == sections[table.number].number)
    listed = {
        first_number(product_name(cell.text, squeezed=True))
        for t in own
        if t.n_cols > 2
        for cell in t.cells
        if cell.col == 0
    }
    found = sum(first_number(column.size) in listed - {None} for column in header.columns)
    return bool(sections[table.number].families) and 2 * found > len(header.columns)


def _restarts(body: list[Cells]) -> list[list[Cells]]:
    """The rows, divided where the widths start again. One width out of line is a typo."""
    widths = [span.low if (span := parse_range(row[0].text)) else 0 for row in body]
    falls = [i for i in range(2, len(body) - 1) if 0 < widths[i] < widths[i + 1] < min(widths[i - 2 : i])]
    return [body[start:end] for start, end in zip([0, *falls], [*falls, len(body)], strict=True)]


def _load(grid: Grid, body: list[Cells], table: RawTable, context: Context, reading: Reading) -> Grid:
    settle_blanks(grid.header, body)
    points = read_points(grid.header, body, reading)
    factors: dict[tuple[str, str], float | None] = context.memory.setdefault(FACTORS, {})
    if grid.nailing == "full" and _lies_below(grid, points, factors):
        grid = _as_partial(grid)
    ids = grid.column_ids()
    factors.update({(ids[point.column], point.width): point.factor for point in points})
    named = ";".join(context.outline.families.named_in(" ".join(grid.header.titles)))
    for column, column_id in zip(grid.header.columns, ids, strict=True):
        fields = stated(column=column_id, family=grid.family, named=named, nailing=grid.nailing) | column.counts
        fields["label"] = Field(column.size, column.label)
        if column.blank:
            fields["blank_mm"] = Field(f"{column.blank:g}", column.label)
        remarks = [*column.remarks, *grid.family_remarks, *grid.nailing_remarks]
        reading.records.append(Record("grid_column", table.number, fields, remarks))
    for point in points:
        fields = {"column": Field(ids[point.column])} | point.fields
        reading.records.append(Record("grid_point", table.number, fields, point.remarks))
    return grid


def _lies_below(grid: Grid, points: list[Point], factors: dict[tuple[str, str], float | None]) -> bool:
    """Whether the points repeat sizes already read, nearly all with factors that are clearly lower."""
    ids = grid.column_ids()
    both = [(point.factor, factors.get((ids[point.column], point.width))) for point in points]
    lower = [new < 0.95 * old for new, old in both if new and old]
    return len(lower) >= max(4, len(points) / 2) and sum(lower) >= 0.9 * len(lower)


def _as_partial(grid: Grid) -> Grid:
    evidence = (
        "The rows repeat the sizes of the grid for full nailing with lower factors: they are for partial nailing."
    )
    header = replace(grid.header, columns=[replace(column, counts={}) for column in grid.header.columns])
    remark = Remark("header_lost", evidence, fields=("nailing",))
    return replace(grid, header=header, nailing="partial", nailing_remarks=(remark,))
