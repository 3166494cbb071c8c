"""Article number | B | H, or article number | description: the sizes that are sold."""

import re

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.numbers import bare, is_dash
from hangerdb.pipeline.readers.outline import ANNEX
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.shapes import captions, columns
from hangerdb.pipeline.shapes.base import Context, Reading, Shape
from hangerdb.pipeline.shapes.body import BodyRow, Cells, numbers_in, opening_terms, spread_down, stated
from hangerdb.pipeline.shapes.headers import Heading, headings_of
from hangerdb.pipeline.shapes.mending import Mender
from hangerdb.pipeline.shapes.type_names import sides_of, types_in

NAME = "article_list"
NUMBERS = ("width_mm", "height_mm", "blank_mm", "thickness_mm", "n_h", "n_j")

_SIZE = re.compile(r"(?<![\d.,])(\d{2,3}(?:[.,]\d)?) ?[xX×/] ?(\d{2,3}(?:[.,]\d)?)(?!\d)")
_ARTICLE = re.compile(r"[A-Za-z]{0,4}[ -]?\d[\w./ -]*")
NO_SIZES = Remark("empty_table", "The table of sizes has a header and no rows.", None)
SIDE_UNKNOWN = Remark(
    "flanges_not_stated", "The type has two kinds of flanges, and its tables do not say which is which.", None
)


def read(table: RawTable, context: Context) -> Reading | None:
    """A product for each row."""
    if context.previous_shape != NAME and "article" not in opening_terms(table, context):
        return None
    grid = [row for row in spread_down(table) if any(cell.text for cell in row)]
    depth = _header_depth(grid)
    headings: list[Heading] = headings_of(grid[:depth])
    if grid and not depth and context.previous_shape == NAME and not table.caption:
        headings = context.memory[NAME]
    found = _columns(headings) if len(headings) == table.n_cols else None
    if found is None or not _fits(grid[depth:], found) or not captions.is_about_hangers(context):
        return None
    if unit := columns.other_unit(" ".join(heading.text for heading in headings)):
        return Reading(refused=f"A column is in {unit}, not in mm.")
    context.memory[NAME] = headings
    body = [row for row in grid[depth:] if [cell.text for cell in row] != [cell.text for cell in grid[0]] or not depth]
    reading = Reading(remarks=[] if body else [(grid[0][0], NO_SIZES)])
    unread = [col for col in columns.used_columns(body) if not any(col in each for each in found.values())]
    if any("capacity" in headings[col].terms or "kN" in headings[col].text for col in unread):
        return None
    reading.remarks += columns.unread_columns(headings, body, unread)
    _read_rows(table, body, found, context, reading)
    return reading


def _header_depth(grid: list[Cells]) -> int:
    """The rows above the first in which a cell starts with a digit or is an article number."""
    is_body = (any(_ARTICLE.fullmatch(cell.text) and re.search(r"\d{3}", cell.text) for cell in row) for row in grid)
    return next((index for index, found in enumerate(is_body) if found), len(grid))


def _columns(headings: list[Heading]) -> dict[str, list[int]] | None:
    """The columns of each field, if the header is that of articles with their sizes."""
    found: dict[str, list[int]] = {}
    for col, heading in enumerate(headings):
        is_described = heading.terms & {"description", "width_by_height", "size", "type"}
        name = columns.field_under(heading)
        if heading.terms >= {"width", "height"} or (is_described and name is None):
            name = "description"
        if name:
            found.setdefault(name, []).append(col)
    is_sized = "description" in found or found.keys() >= {"width_mm", "height_mm"}
    is_known = found.keys() <= {*NUMBERS, "article_numbers", "description", "flanges"}
    is_clear = all(len(found.get(name, [])) <= 1 for name in NUMBERS)
    return found if "article_numbers" in found and is_sized and is_known and is_clear else None


def _fits(body: list[Cells], found: dict[str, list[int]]) -> bool:
    """Whether most rows give a size, if there are any."""
    if "width_mm" in found:
        return 2 * sum(bool(numbers_in(row[found["width_mm"][0]].text)) for row in body) >= len(body)
    return 2 * sum(any(_SIZE.search(row[col].text) for col in found["description"]) for row in body) >= len(body)


def _read_rows(
    table: RawTable, body: list[Cells], found: dict[str, list[int]], context: Context, reading: Reading
) -> None:
    numbers = {name: found[name][0] for name in NUMBERS if name in found}
    rows = [BodyRow.of(cells) for cells in body]
    articles = found["article_numbers"]
    if "width_mm" in numbers and all(re.fullmatch(r"[\d ]*", row[col].text) for row in body for col in articles):
        mender = Mender(sorted(numbers.values()), numbers["width_mm"])
        rows = _with_own_articles(mender.mend(rows), articles)
        reading.remarks += mender.loose
    facts = captions.with_family(captions.facts_of(table, context), context) | _type_of(table, context, reading)
    facts.pop("blank_mm", None)
    for row in rows:
        record = row.record("product", table.number, numbers, stated(**facts))
        record.fields |= _described(row, found, record)
        listed = [row.fields[col] for col in articles if row.fields[col].text and not is_dash(row.fields[col].text)]
        if listed:
            record.fields["article_numbers"] = Field(";".join(bare(each.text) for each in listed), listed[0].cell)
        if record.fields.keys() >= {"width_mm", "height_mm"}:
            reading.records.append(record)
        else:
            reading.remarks += row.unread("The row names no width and height.")


def _with_own_articles(rows: list[BodyRow], articles: list[int]) -> list[BodyRow]:
    """Where several sizes were merged in one printed row, give each its own article number."""
    for col in articles:
        for printed in {row.fields[col] for row in rows}:
            sharing = [row for row in rows if row.fields[col] == printed]
            if len(sharing) == len(printed.text.split()) > 1:
                for row, text in zip(sharing, printed.text.split(), strict=True):
                    row.fields[col] = Field(text, printed.cell)
    return rows


def _described(row: BodyRow, found: dict[str, list[int]], record: Record) -> dict[str, Field]:
    """The size and the flanges in a description such as `JOIST HANGER 45X137 INSIDE`."""
    fields: dict[str, Field] = {}
    for text, cell in (row.fields[col] for name in ("description", "flanges") for col in found.get(name, [])):
        if (size := _SIZE.search(text)) and "width_mm" not in record.fields:
            fields |= {"width_mm": Field(size[1], cell), "height_mm": Field(size[2], cell)}
        if side := columns.choice_in(text, "flanges"):
            fields["flanges"] = Field(side, cell)
    return fields


def _type_of(table: RawTable, context: Context, reading: Reading) -> dict[str, str]:
    """The type that the last label names. Under `240-65 U/I` the first list is for U and the second for I."""
    name, section = _section_of(table, context.document.tables)
    if name is None:
        return {}
    sides = sides_of(name)
    if len(sides) > 1:
        lists = [other.number for other in section if _is_list(other)]
        drawn = [side for side in _drawn(section) if side in sides]
        sides = drawn if len(drawn) == len(lists) else sides
        if len(sides) != len(lists) or table.number not in lists:
            reading.remarks.append((table.cells[0], SIDE_UNKNOWN))
            return {"type": name, "designation": name}
        sides = [sides[lists.index(table.number)]]
    designation, flanges = sides[0]
    return {"type": name, "designation": designation} | ({"flanges": flanges} if flanges else {})


def _section_of(table: RawTable, tables: list[RawTable]) -> tuple[str | None, list[RawTable]]:
    """The type in the last label above a table, and all tables up to the next such label or annex."""
    name: str | None = None
    section: list[RawTable] = []
    for other in tables:
        for line in other.before:
            named = types_in(line) if len(line) < 60 else []
            if (named and named != [name] and not _is_side_of(named[0], name)) or ANNEX.match(line):
                if other.number > table.number:
                    return name, section
                name, section = (named[0] if len(named) == 1 else None), []
        section.append(other)
    return name, section


def _is_side_of(name: str, whole: str | None) -> bool:
    return whole is not None and name in dict(sides_of(whole))


def _is_list(table: RawTable) -> bool:
    grid = [row for row in table.grid() if any(cell.text for cell in row)]
    return _columns(headings_of(grid[: _header_depth(grid)])) is not None


def _drawn(section: list[RawTable]) -> list[tuple[str, str | None]]:
    """The hangers that the labels and the drawings' title blocks name, in their order."""
    texts = (text for table in section for text in (*table.before, *(cell.text for cell in table.cells)))
    named = (sides_of(name) for text in texts if len(text) < 60 for name in types_in(text))
    return list(dict.fromkeys(sides[0] for sides in named if len(sides) == 1))


SHAPE = Shape(NAME, read, order=14)
