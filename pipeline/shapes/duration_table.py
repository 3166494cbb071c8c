"""Load duration × fastener pattern: the capacities of one type of hanger, with k_mod included."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import bare, is_dash, show
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.shapes import captions, columns
from hangerdb.pipeline.shapes.base import Context, Reading, Shape
from hangerdb.pipeline.shapes.body import BodyRow, Cells, numbers_in, opening_terms, stated
from hangerdb.pipeline.shapes.captions import Facts
from hangerdb.pipeline.shapes.headers import Heading, headings_of
from hangerdb.pipeline.shapes.mending import MERGED
from hangerdb.pipeline.shapes.type_names import types_in
from hangerdb.pipeline.shapes.vocabulary import fold, one_of, terms, whole_terms

NAME = "duration_table"
DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")
CHARACTERISTIC = "characteristic"
DIRECTIONS = ("down", "up", "lateral", "axial")

_COUNT = re.compile(r"(?<![\d.,x×M])(\d{1,3}) ?(?:x |× )?([^\W\d_]+)")
_NAIL_SIZE = re.compile(r"(?<![\d.,])(\d[.,]\d|[3-5]) ?[x×] ?(\d{2,3})")


@dataclass
class _Header:
    """The column of the durations, and what each other column holds."""

    key: int
    columns: dict[int, Facts]
    n_cols: int


def read(table: RawTable, context: Context) -> Reading | None:
    """A capacity for each duration and pattern."""
    if context.previous_shape != NAME and opening_terms(table, context).isdisjoint({"duration", "medium"}):
        return None
    grid = _upright(table)
    depth = next((index for index, row in enumerate(grid) if _key_in(row) is not None), None)
    if depth is None or not captions.is_about_hangers(context):
        return None
    body, key = grid[depth:], _key_in(grid[depth]) or 0
    if not depth:
        header: _Header | None = context.memory[NAME] if context.previous_shape == NAME and not table.caption else None
        is_continued = header and (header.key, header.n_cols) == (key, len(grid[0]))
        return _read_body(table.number, body, header) if header and is_continued else None
    if not _is_by_duration(table, grid[:depth], [row[key].text for row in body]):
        return None
    described = _describe(
        table, headings_of(grid[:depth]), [c for c in columns.used_columns(body) if c != key], context
    )
    if isinstance(described, str):
        return Reading(refused=described)
    context.memory[NAME] = header = _Header(key, described, len(grid[0]))
    return _read_body(table.number, body, header)


def _is_by_duration(table: RawTable, header: list[Cells], labels: list[str]) -> bool:
    """Letters alone may be those of a drawing: the table must speak of durations or of forces."""
    said = " ".join((table.caption, *(cell.text for row in header for cell in row)))
    several = len({duration for label in labels for duration in _durations(label)}) > 1
    return "duration" in terms(said) or (several and ("kN" in said or "capacity" in terms(said)))


def _upright(table: RawTable) -> list[Cells]:
    """The grid with one duration in each row: turned, if the durations head its columns."""
    grid = [row for row in table.grid() if any(cell.text for cell in row)]
    across = (index for index, row in enumerate(grid[:4]) if sum(len(_durations(cell.text)) == 1 for cell in row) >= 4)
    start = next(across, None)
    if start is None:
        return grid
    title = " ".join(cell.text for row in grid[:start] for cell in row if cell.text)
    turned = [[cell._replace(col_span=1) for cell in column] for column in zip(*grid[start:], strict=True)]
    turned.sort(key=lambda row: bool(_durations(row[0].text)))
    return [[Cell(title, 0, col) for col in range(len(turned[0]))], *turned]


def _key_in(row: Cells) -> int | None:
    """The column of the duration, in a row that has one and else only numbers."""
    words = [col for col, cell in enumerate(row) if cell.text and not numbers_in(cell.text) and not is_dash(cell.text)]
    has_numbers = any(numbers_in(cell.text) for cell in row)
    return words[0] if has_numbers and len(words) == 1 and _durations(row[words[0]].text) else None


def _durations(text: str) -> list[str]:
    """The duration that a label names, or those of merged rows: `P L`."""
    choices = {*DURATIONS, CHARACTERISTIC}
    for named in (whole_terms(text) & choices, terms(text) & choices):
        if len(named) == 1:
            return [*named]
    each = [whole_terms(word) & choices for word in text.split()]
    return [min(named) for named in each] if all(len(named) == 1 for named in each) else []


def _describe(table: RawTable, headings: list[Heading], used: list[int], context: Context) -> dict[int, Facts] | str:
    """What each column holds, by its own labels and those of the table; or why that is not certain."""
    title = " ".join(dict.fromkeys(heading.cells[0].text for heading in headings if len(heading.cells) > 1))
    around = [title, table.caption, *captions.labels_above(table), *reversed(table.headings)]
    types = next(filter(None, map(types_in, around)), None)
    said = " ".join((table.caption, *(heading.text for heading in headings)))
    if types is None:
        return "No caption says for which hanger the capacities hold."
    if "design_value" in terms(said) or columns.other_unit(said):
        return "The capacities are design values, or not in kN."
    facts = captions.with_family(captions.facts_of(table, context), context)
    shared = {name: facts[name] for name in ("family", "flanges", "nailing") if name in facts} | {
        "type": ";".join(types)
    }
    described = {col: shared | _pattern(headings[col], around) for col in used}
    _name_nailings(list(described.values()))
    cases = {(each.get("direction"), each.get("support"), each.get("nailing")) for each in described.values()}
    if len(cases) < len(used) or not all(all(case) for case in cases):
        return "The columns do not each name a direction and a fastener pattern of their own."
    return described


def _pattern(heading: Heading, around: list[str]) -> Facts:
    """Direction, fasteners and nailing of one column. The lowest label counts first: a title may offer bolts too."""
    labels = [cell.text for cell in reversed(heading.cells)]
    counts = {one_of(word, "nail", "screw", "bolt", "anchor"): n for text in labels for n, word in _COUNT.findall(text)}
    bolts = counts.get("bolt") or counts.get("anchor")
    is_bolted = bolts or any(terms(label) & {"bolt", "anchor", "rigid"} for label in labels[:-1] or labels)
    size = next(filter(None, map(_NAIL_SIZE.search, (*labels, *around[:2]))), None)
    found = {
        "direction": next(filter(None, (one_of(text, *DIRECTIONS) for text in (*labels, *around))), None),
        "nailing": next(filter(None, (one_of(label, "full", "partial") for label in labels)), None),
        "support": "bolted" if is_bolted else "timber",
        "fastener": f"{show(float(size[1].replace(',', '.')), 1)}x{size[2]}" if size else None,
        "n_nails": counts.get("nail") or counts.get("screw"),
        "n_bolts": bolts,
    }
    return {name: value for name, value in found.items() if value}


def _name_nailings(described: list[Facts]) -> None:
    """Of two patterns on one support, that with more nails is full nailing; so is a pattern that stands alone."""
    for facts in [each for each in described if "nailing" not in each]:
        rivals = [each for each in described if all(each.get(n) == facts.get(n) for n in ("direction", "support"))]
        nails = {int(each["n_nails"]) for each in rivals if "n_nails" in each}
        if len(rivals) == 1:
            facts["nailing"] = "full"
        elif len(rivals) == len(nails) == 2:
            facts["nailing"] = "full" if int(facts["n_nails"]) == max(nails) else "partial"


def _read_body(table: int, body: list[Cells], header: _Header) -> Reading:
    reading = Reading()
    letters = {fold(row[header.key].text) for row in body}
    for row in body:
        durations = _durations(row[header.key].text)
        if fold(row[header.key].text) == "s" and "k" in letters:
            durations = ["permanent"]  # German: ständig, lang, mittel, kurz.
        values = {col: list(_values(row[col], len(durations))) for col in header.columns}
        if not durations or not all(values.values()):
            if any(numbers_in(cell.text) for cell in row):
                reading.remarks += BodyRow.of(row).unread("The row does not give one load duration for each number.")
            continue
        remarks: list[Remark] = [MERGED] if len(durations) > 1 else []
        for col, facts in header.columns.items():
            for duration, value in zip(durations, values[col], strict=True):
                fields = stated(**facts, duration=None if duration == CHARACTERISTIC else duration)
                if not is_dash(value.text):
                    reading.records.append(Record("type_capacity", table, fields | {"value_kn": value}, remarks))
    return reading


def _values(cell: Cell, count: int) -> Iterator[Field]:
    """The cell; in merged rows its numbers, if there is one for each."""
    if count == 1:
        yield Field(cell.text, cell)
    elif len(numbers := bare(cell.text).split()) == count:
        yield from (Field(text, cell) for text in numbers)


SHAPE = Shape(NAME, read, order=16)
