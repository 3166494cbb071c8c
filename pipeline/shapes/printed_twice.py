"""A table of a product section that stands a second time, cell for cell, as on a page that is printed twice."""

from dataclasses import replace

from pipeline.model import RawTable
from pipeline.shapes.base import Context, Reading, Shape
from pipeline.shapes.regroup import REPEATED
from pipeline.shapes.sections import nailing_in, outline_of

NAME = "printed_twice"


def read(table: RawTable, context: Context) -> Reading | None:
    """Ignore the copy, unless a label gives it another nailing: then the rules must compare the two."""
    section = outline_of(context).sections[table.number]
    if not section.families or not table.headings:
        return None
    seen: dict[object, RawTable] = context.memory.setdefault(NAME, {})
    first = seen.setdefault((replace(section, number=0), tuple(cell.text for cell in table.cells)), table)
    if first is table or nailing_in(table.before[-1:]) not in (None, nailing_in(first.before)):
        return None
    return Reading(remarks=[(table.cells[0], REPEATED)], ignored="repeats an earlier table of its section")


SHAPE = Shape(NAME, read, order=20)
