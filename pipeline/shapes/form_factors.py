"""Width | height | n_H | n_J | k_H,1 | k_H,2 | e_1 | e_2: one size in each row.

The factors stand once for each nailing, side by side, or once only, with the nailing in a column or in the caption.
"""

from collections import Counter
from dataclasses import dataclass, field

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.numbers import is_dash, number, show
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.shapes import captions
from hangerdb.pipeline.shapes.base import Context, Reading, Shape
from hangerdb.pipeline.shapes.body import BodyRow, Cells, Part, column_numbers, opening_terms, parts_of, stated
from hangerdb.pipeline.shapes.captions import Facts
from hangerdb.pipeline.shapes.columns import CHOICES, choice_in, used_columns
from hangerdb.pipeline.shapes.form_factor_layout import (
    Layout,
    Unreadable,
    check_contents,
    layout_of,
    names_form_factors,
)
from hangerdb.pipeline.shapes.mending import Mender
from hangerdb.pipeline.shapes.shifting import fill_down, unshift
from hangerdb.pipeline.shapes.vocabulary import terms

NAME = "form_factors"
WORDY = (*CHOICES, "article_numbers")
PRINTED_ONCE = ("blank_mm", "joist_flap_mm", "thickness_mm", "e_j0_mm", "n_h", "n_j", "k_h2", *CHOICES)

NO_HEADER = Remark("header_lost", "The table has no header; its columns continue those of the table before.", None)
REPEATED = Remark("repeated_rows", "The row repeats an earlier one in every cell, and is loaded once.", None)
NO_NAILING = Remark("nailing_not_stated", "The table names no nailing; it is taken to be for all holes filled.", None)
NO_BLANK = Remark("blank_not_stated", "The table names no blank; B + 2H stands for it.", None)


@dataclass
class _Memory:
    """What one table leaves to the next."""

    layout: Layout | None = None
    facts: Facts = field(default_factory=dict)
    last_row: Cells = field(default_factory=list)
    seen: set[frozenset[tuple[str, str]]] = field(default_factory=set)


def read(table: RawTable, context: Context) -> Reading | None:
    """A record for each size and nailing."""
    follows = context.previous_shape == NAME
    if not follows and not is_headed(table, context):
        return None
    memory: _Memory = context.memory.setdefault(NAME, _Memory())
    reading = Reading()
    try:
        for index, part in enumerate(parts_of(table)):
            layout = _layout(part, memory if follows or index else _Memory(), reading)
            if layout is None and index:
                raise Unreadable("Rows further down stand under another header.")
            if layout is None:
                return None
            facts = memory.facts if index else _facts(table, part, layout, memory if follows else _Memory(), context)
            for label in filter(captions.is_label, part.labels):
                facts = facts | captions.facts_in(label, context)
            memory.layout, memory.facts, memory.last_row = layout, facts, part.body[-1]
            _read_part(table.number, part, layout, captions.with_family(facts, context), reading)
    except Unreadable as cause:
        return Reading(refused=str(cause))
    _drop_repeats(reading, memory.seen)
    return reading


def is_headed(table: RawTable, context: Context) -> bool:
    """Whether a table has the header of this shape."""
    return opening_terms(table, context) >= {"k_h1", "k_h2"} and names_form_factors(next(parts_of(table)).header)


def _layout(part: Part, before: _Memory, reading: Reading) -> Layout | None:
    """By the header; without one, the layout before, if the rows fill the same columns with numbers of like size."""
    if not part.body:
        return None
    if part.header:
        layout = layout_of(part.header, part.body, before.layout)
        reading.remarks += layout.remarks if layout else []
        return layout
    if before.layout is None or not _fits(before.layout, part.body, before.last_row):
        return None
    check_contents(before.layout, part.body)
    if not part.labels:
        reading.remarks.append((part.body[0][0], NO_HEADER))
    return before.layout


def _fits(layout: Layout, body: list[Cells], last_row: Cells) -> bool:
    known = {*layout.fields, *layout.unread}
    if max(known) >= len(body[0]) or not known >= set(used := used_columns(body)) or 2 * len(used) <= len(known):
        return False
    pairs = [(number(last_row[col].text), number(body[0][col].text)) for col in used]
    return sum(not 1 / 6 <= own / above <= 6 for above, own in pairs if above and own) <= 1


def _facts(table: RawTable, part: Part, layout: Layout, before: _Memory, context: Context) -> Facts:
    """What the captions say. A table that goes on with the one before also takes over what was said of that."""
    facts = captions.facts_of(table, context)
    if before.layout is None:
        return facts
    own = captions.own_facts(table, context)
    is_new = captions.table_label(table) and "continued" not in terms(table.caption)
    last = number(before.last_row[before.layout.shared["width_mm"]].text) or 0
    goes_on = "blank_mm" in layout.shared or last < (number(part.body[0][layout.shared["width_mm"]].text) or 0)
    agrees = all(before.facts.get(name) == value for name, value in own.items())
    return facts | before.facts if goes_on and agrees and not is_new else facts


def _read_part(table: int, part: Part, layout: Layout, facts: Facts, reading: Reading) -> None:
    rows = _mended(part.body, layout, reading)
    sizes = {name: col for name, col in layout.shared.items() if name not in WORDY}
    given = stated(**facts, by_size="yes")  # Tells these rows from those of grids, which another assembler joins.
    blanks = _blanks(rows, sizes) if "blank_mm" not in {*sizes, *facts} else {}
    if blanks:
        reading.remarks.append((part.body[0][0], NO_BLANK))
    if not all("nailing" in {*layout.shared, *facts, *dict(case)} for case in layout.blocks):
        reading.remarks.append((part.body[0][0], NO_NAILING))
        given |= stated(nailing="full")
    blocks = [(sizes | block, list(block.values()), stated(**dict(case))) for case, block in layout.blocks.items()]
    several_steels = "thickness_mm" in sizes and len(set(column_numbers(part.body, sizes["thickness_mm"]))) > 1
    for index, row in enumerate(rows):
        words = _words(row, layout)
        if words is None:
            reading.remarks += row.unread("The row does not say for which nailing or flanges it holds.")
            continue
        of_row = given | words | stated(blank_mm=blanks.get(index), variant=_variant(row, sizes, several_steels))
        for columns, factors, case in blocks:
            if not all(is_dash(row.fields[col].text) for col in factors):
                reading.records.append(row.record(NAME, table, columns, of_row | case))
        if "article_numbers" in layout.shared and row.fields[layout.shared["article_numbers"]].text:
            columns = {name: col for name, col in layout.shared.items() if name not in CHOICES}
            reading.records.append(row.record("product", table, columns, of_row))


def _variant(row: BodyRow, sizes: dict[str, int], several_steels: bool) -> str | None:
    return f"{show(number(row.fields[sizes['thickness_mm']].text))} mm" if several_steels else None


def _mended(body: list[Cells], layout: Layout, reading: Reading) -> list[BodyRow]:
    rows, fields = [BodyRow.of(cells) for cells in body], layout.fields
    numeric = sorted(col for col, name in fields.items() if name not in WORDY)
    words = [col for col, name in fields.items() if name in CHOICES]
    once = (*PRINTED_ONCE, "width_mm", "height_mm") if words else PRINTED_ONCE
    fill_down(rows, [col for col, name in fields.items() if name in once])
    unshift(rows, numeric, [col for col in range(len(body[0])) if col not in (*fields, *layout.unread)], words)
    series = [*words, *(col for col, name in fields.items() if name == "blank_mm")]
    mender = Mender(numeric, layout.shared["width_mm"], [*series, next(iter(layout.blocks.values()))["n_h"]])
    rows = mender.mend(rows)
    reading.remarks += mender.loose
    return rows


def _words(row: BodyRow, layout: Layout) -> dict[str, Field] | None:
    """The nailing and flanges that the row names in columns of their own. None if one of those is unreadable."""
    words = {}
    for name in CHOICES.keys() & layout.shared.keys():
        text, cell = row.fields[layout.shared[name]]
        if (word := choice_in(text, name) or choice_in(f"{text} {name}", name)) is None:
            return None
        words[name] = Field(word, cell)
    return words


def _blanks(rows: list[BodyRow], sizes: dict[str, int]) -> dict[int, str]:
    """B + 2H of each row, evened out: heights are rounded, and one odd row between equal ones is of their blank."""
    if "height_mm" not in sizes:
        return {}
    pairs = [[number(row.fields[sizes[name]].text) for name in ("width_mm", "height_mm")] for row in rows]
    totals = [width + 2 * height if width and height else None for width, height in pairs]
    counts = Counter(filter(None, totals))
    even = [
        total and max((near for near in counts if abs(near - total) <= 1), key=lambda n: (n % 10 == 0, counts[n], -n))
        for total in totals
    ]
    usual, times = Counter(even).most_common(1)[0] if even else (None, 0)
    for index, (above, own, below) in enumerate(zip([None, *even], even, [*even[1:], None], strict=False)):
        if own not in (above, below):
            even[index] = usual if 4 * times > 3 * len(even) else above if above and above == below else own
    return {index: show(total) for index, total in enumerate(even) if total}


def _drop_repeats(reading: Reading, seen: set[frozenset[tuple[str, str]]]) -> None:
    """Leave out what was printed before, as on a page that stands twice."""
    kept: list[Record] = []
    for record in reading.records:
        key = frozenset((name, text.replace(",", ".")) for name, (text, _) in record.fields.items())
        cell = record.fields["width_mm"].cell
        if key not in seen:
            kept.append(record)
        elif cell and (cell, REPEATED) not in reading.remarks[-1:]:
            reading.remarks.append((cell, REPEATED))
        seen.add(key)
    reading.records = kept


SHAPE = Shape(NAME, read, order=10)
