"""Product name | its names in other countries."""

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.numbers import is_dash
from hangerdb.pipeline.records import Record
from hangerdb.pipeline.tables.cells import field_of
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.vocabulary import terms

NAME = "other_names"


def read(table: RawTable, context: Context) -> Reading | None:
    """A record for each name, be it the product's own again."""
    outline = context.outline
    headed = any("other_names" in terms(cell.text) for cell in table.cells[:3])
    continued = context.previous == NAME and not table.before and context.memory[NAME] == table.n_cols
    if not headed and not (continued and not any(cell.text[:1].isdigit() for cell in table.cells)):
        return None
    context.memory[NAME] = table.n_cols
    rows = (row for row in table.grid() if outline.families.named_in(row[0].text))
    names = ((row[0], cell) for row in rows for cell in row[1:] if cell.text and not is_dash(cell.text))
    return Reading([Record("other_name", table.number, {"name": field_of(a), "alias": field_of(b)}) for a, b in names])
