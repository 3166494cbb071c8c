"""Which equation serves which family. That is the profile's to say, but a cell may hold a capacity instead."""

import re

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.tables.cells import field_of, stated
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.layout import filled_rows, labels_of
from hangerdb.pipeline.tables.names import nail_name
from hangerdb.pipeline.tables.vocabulary import DIRECTIONS, one_of

NAME = "equation_summary"
_EQUATION = re.compile(r"(?:Eq|Éq|Gl|Lign)\.? ?\d")
_CAPACITY = re.compile(r"\d+(?:[.,]\d+)? ?kN")


def read(table: RawTable, context: Context) -> Reading | None:
    """The capacities among the equations, if there are any."""
    rows = [cell.row for cell in table.cells if _EQUATION.match(cell.text)]
    if len(rows) < 3:
        return None
    grid = filled_rows(table)
    header = [row for row in grid if row[-1].row < min(rows)]
    columns: list[str] = [" ".join(cell.text for cell in path) for path in labels_of(header)] or context.memory.get(
        NAME, []
    )
    if len(columns) != len(grid[0]):
        return None
    context.memory[NAME] = columns
    records = []
    for row in grid:
        for cell, heading in zip(row, columns, strict=True):
            direction = one_of(heading, *DIRECTIONS) if _CAPACITY.fullmatch(cell.text) else None
            for family in context.outline.families.named_in(row[0].text) if direction else ():
                fields = stated(family=family, direction=direction, fastener=nail_name(heading, with_shank=True))
                fields |= {"model": Field(family, row[0]), "value_kn": field_of(cell)}
                records.append(Record("family_value", table.number, fields))
    return Reading(records, ignored=None if records else "says which equation applies, which the profile holds")
