"""Which equation serves which family. That is the profile's to say, but a cell may hold a capacity instead."""

import re

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.records import Field, Record
from hangerdb.pipeline.shapes.base import Context, Reading, Shape
from hangerdb.pipeline.shapes.body import stated
from hangerdb.pipeline.shapes.designations import nail_name
from hangerdb.pipeline.shapes.headers import Heading, headings
from hangerdb.pipeline.shapes.listing import field_of
from hangerdb.pipeline.shapes.sections import outline_of
from hangerdb.pipeline.shapes.tested_list import DIRECTIONS
from hangerdb.pipeline.shapes.vocabulary import one_of, terms

NAME = "equation_summary"
_EQUATION = re.compile(r"(?:Eq|Éq|Gl|Lign)\.? ?\d")
_CAPACITY = re.compile(r"\d+(?:[.,]\d+)? ?kN")


def read(table: RawTable, context: Context) -> Reading | None:
    """The capacities among the equations, if there are any."""
    rows = [cell.row for cell in table.cells if _EQUATION.match(cell.text)]
    if len(rows) < 3:
        return None
    columns: list[Heading] = headings(table, min(rows)) if min(rows) else context.memory.get(NAME, [])
    if len(columns) != table.n_cols:
        return None
    context.memory[NAME] = columns
    records = []
    for row in table.grid():
        for cell, heading in zip(row, columns, strict=True):
            direction = one_of(heading.text, *DIRECTIONS) if _CAPACITY.fullmatch(cell.text) else None
            for family in outline_of(context).families.named_in(row[0].text) if direction else ():
                shank = "square_twist" if "square_twist" in terms(heading.text) else None
                fields = stated(family=family, direction=direction, fastener=nail_name(heading.text, shank))
                fields |= {"model": Field(family, row[0]), "value_kn": field_of(cell)}
                records.append(Record("family_value", table.number, fields))
    return Reading(records, ignored=None if records else "says which equation applies, which the profile holds")


SHAPE = Shape(NAME, read, order=28)
