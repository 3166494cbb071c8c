"""A table that stands a second time, cell for cell, as on a page that is printed twice."""

from dataclasses import replace

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.readers.outline import TABLE_LABEL
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.mending.regroup import REPEATED
from hangerdb.pipeline.tables.sections import nailing_in

NAME = "printed_twice"
_LABELS = 3
"""Outside a product section, so many lines above the copy must be the same too."""


def read(table: RawTable, context: Context) -> Reading | None:
    """Ignore the copy, unless a label gives it another nailing: then the rules must compare the two."""
    section = context.outline.sections[table.number]
    is_in_section = bool(section.families and table.headings)
    if not (is_in_section or TABLE_LABEL.match(table.caption)):
        return None
    title = replace(section, number=0) if is_in_section else (table.headings, table.before[-_LABELS:])
    seen: dict[object, RawTable] = context.memory.setdefault(NAME, {})
    first = seen.setdefault((title, tuple(cell.text for cell in table.cells)), table)
    if first is table or nailing_in(table.before[-1:]) not in (None, nailing_in(first.before)):
        return None
    return Reading(remarks=[(table.cells[0], REPEATED)], ignored="repeats an earlier table")
