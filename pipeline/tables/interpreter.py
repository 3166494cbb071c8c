"""Read a table of any layout: label its cells, mend its rows, and observe what each cell means."""

from dataclasses import dataclass, field
from itertools import zip_longest
from statistics import median

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.records import Remark
from hangerdb.pipeline.tables.cells import Cells, column_numbers, used_columns
from hangerdb.pipeline.tables.columns import Column, blocks_of, columns_of
from hangerdb.pipeline.tables.context import Context
from hangerdb.pipeline.tables.labels import Label
from hangerdb.pipeline.tables.layout import Part, layout_of, usual_forms
from hangerdb.pipeline.tables.meaning import Doubt
from hangerdb.pipeline.tables.mending.headers import mended_columns
from hangerdb.pipeline.tables.mending.regroup import Regrouping
from hangerdb.pipeline.tables.mending.rows import mended_rows
from hangerdb.pipeline.tables.observations import Entry, Line, Observer
from hangerdb.pipeline.tables.quantities import CAPACITY, FACTORS, facts_of
from hangerdb.pipeline.tables.surroundings import conditions_in, table_label
from hangerdb.pipeline.tables.vocabulary import terms

NAME = "interpreter"
NO_HEADER = Remark("header_lost", "The table has no header; its columns continue those of the table before.", None)


@dataclass
class Interpretation:
    """What the cells of one table mean."""

    table: RawTable
    entries: list[Entry] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    observations: list[Line] = field(default_factory=list)
    mended: Regrouping = field(default_factory=Regrouping)
    refused: str | None = None
    titles: list[str] = field(default_factory=list)
    """Its title rows, caption, labels and headings, the nearest first."""
    around: list[Label] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    part: Part = field(default_factory=lambda: Part([]))
    """The last, which the next table may continue."""
    continues: "Interpretation | None" = None
    is_header_only: bool = False
    """Its body was read as the next table."""


def interpret(table: RawTable, context: Context, before: Interpretation | None) -> Interpretation:
    """`before` is the last table that was interpreted, if no other kind of table stands between."""
    layout, found = layout_of(table), Interpretation(table)
    parts = layout.parts
    if not parts[0].body:
        found.columns = columns_of(parts[0].header, parts[0].header[-1:], table, context) if parts[0].header else []
        found.part = parts[0]
        _surround(found, parts[0], layout.notes, None, context)
        return found
    if before and not parts[0].header and (before.part.body or not table.before) and _fits(parts[0].body, before):
        parts = [_continued(part, before.part) for part in parts]
        found.continues, before.is_header_only = before, not before.part.body
        found.mended.remarks_on_rows += [] if parts[0].subheadings else [(parts[0].body[0][0], NO_HEADER)]
    observer = Observer(table, context, [])
    for index, part in enumerate(parts):
        if not index or part.header is not parts[index - 1].header:
            body = [row for each in parts[index:] if each.header is part.header for row in each.body]
            found.columns = _columns(part.header, body, found, before, context)
            _surround(found, part, layout.notes, before, context)
            observer.around = found.around
        for block in blocks_of(found.columns):
            columns = [found.columns[col] for col in block]
            body = [[row[col] for col in block] for row in part.body if any(row[col].text for col in block)]
            observer.read(mended_rows(body, columns, found.mended), columns, part.subheadings)
        found.part = part
    found.entries, found.doubts = observer.finish(), list(observer.doubts)
    found.observations = observer.observations
    return found


def _fits(body: list[Cells], before: Interpretation) -> bool:
    """Whether rows without a header fill the columns of the table before, with numbers of like size."""
    missing = len(before.columns) - len(body[0])
    if missing not in (0, 1) or not before.part.header or not before.part.body:
        return not missing and not before.part.body
    last = before.part.body[-1]
    forms = zip(usual_forms(body), before.columns[missing:], strict=True)
    if any((form == "word") != (column.form == "word") for form, column in forms if form != "empty"):
        return missing == 1 and all(form == "word" for form in usual_forms(body)[:1])
    pairs = [(number(last[col + missing].text), number(body[0][col].text)) for col in used_columns(body)]
    return sum(not 1 / 6 <= own / above <= 6 for above, own in pairs if above and own) <= 1


def _continued(part: Part, before: Part) -> Part:
    if part.header:
        return part
    width = len(before.header[0])
    body = [row + [row[0]._replace(text="")] * (width - len(row)) for row in part.body]
    return Part(before.header, body, before.titles, part.subheadings or before.subheadings)


def _columns(
    header: list[Cells], body: list[Cells], found: Interpretation, before: Interpretation | None, context: Context
) -> list[Column]:
    earlier = found.columns or (before.columns if before else [])
    columns, remarks = mended_columns(header, body, lambda rows: columns_of(rows, body, found.table, context), earlier)
    found.mended.remarks_on_rows += remarks
    found.refused = found.refused or _against_contents(columns, body)
    _excuse_group_labels(columns)
    return columns


def _excuse_group_labels(columns: list[Column]) -> None:
    """A label need not be understood if it tells nothing apart: it stands over all values, or over whole directions."""
    values = [c for c in columns if c.form != "word" and c.quantity in (None, CAPACITY) and c.cells and c.labels]
    directions = [facts_of(column.labels).get("direction") for column in values]
    for column, direction in zip(values, directions, strict=True) if len(values) > 1 else ():
        rivals = [other for other, own in zip(values, directions, strict=True) if own == direction or not direction]
        column.unknown = [cell for cell in column.unknown if not all(cell in other.cells[1:] for other in rivals)]


def _against_contents(columns: list[Column], body: list[Cells]) -> str | None:
    """Columns of form factors must hold what their labels say: whole counts, and a height that falls half as fast."""
    places = {column.quantity: col for col, column in enumerate(columns)}
    if "width_mm" not in places or FACTORS.isdisjoint(places):
        return None
    for col, column in enumerate(columns):
        values = column_numbers(body, col) if column.quantity in ("n_h", "n_j") else []
        if 4 * sum(not value.is_integer() or value > 200 for value in values) > len(values):
            return f"The column headed {column.symbol} does not hold counts of nails."
    pairs = ((number(row[places["width_mm"]].text), number(row[places.get("height_mm", 0)].text)) for row in body)
    sizes = [(b, h) for b, h in pairs if b and h and "height_mm" in places]
    if _spread([2 * b + h for b, h in sizes]) <= 1 < _spread([b + 2 * h for b, h in sizes]):
        return "The columns headed width and height seem to be exchanged."
    return None


def _spread(totals: list[float]) -> float:
    middle = median(totals) if totals else 0
    return median(abs(total - middle) for total in totals) if totals else 0


def _surround(
    found: Interpretation, part: Part, notes: list[str], before: Interpretation | None, context: Context
) -> None:
    """Gather what holds for all cells. A table that goes on with the one before takes over what was said of that."""
    table, around = found.table, context.around(found.table)
    titles: list[Cell] = part.titles[::-1]
    labels = [label for cell in titles for label in context.read(cell.text, table)]
    labels += conditions_in([note for note in notes if note[:1].isalpha()]) if context.reads_prose else []
    found.titles, found.around = [*(cell.text for cell in titles), *around.names], [*labels, *around.labels]
    if before and _goes_on(found, part, before):
        own = len(labels) + bool(table.caption)
        found.titles = list(dict.fromkeys((*found.titles, *before.titles)))
        merged = (*found.around[:own], *before.around, *found.around[own:])
        found.around = list({(label.text, *label.facts.values()): label for label in merged}.values())


def _goes_on(found: Interpretation, part: Part, before: Interpretation) -> bool:
    table, quantities = found.table, [column.quantity for column in found.columns]
    if not before.part.body:
        return bool(found.continues)
    if "same" in terms(table.caption):
        return True
    is_new = table_label(table) not in (None, table_label(before.table)) and "continued" not in terms(table.caption)
    is_alike = all(
        own and other and (own.quantity == other.quantity or own.symbol == other.symbol)
        for own, other in zip_longest(found.columns, before.columns)
    )
    if is_new or table.headings != before.table.headings or not is_alike:
        return False
    if "width_mm" in quantities and {"blank_mm", "model", "width_min_mm"}.isdisjoint(quantities):
        col = quantities.index("width_mm")
        return (number(before.part.body[-1][col].text) or 0) < (number(part.body[0][col].text) or 0)
    return bool(found.continues or table_label(table) or not table.before or "blank_mm" in quantities)
