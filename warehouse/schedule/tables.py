"""The tables of a sheet: their headers, and which lines are connections, totals or remarks."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest

from hangerdb.warehouse.schedule.columns import LOAD_PARTS, LOADS, NAMES, UNITS, Column, column, is_header
from hangerdb.warehouse.schedule.headings import UNKNOWN, split_unit, terms_of
from hangerdb.warehouse.schedule.layout import columns, is_named
from hangerdb.warehouse.schedule.mentions import has_force, has_number, is_code, is_number, names_place
from hangerdb.warehouse.schedule.quantities import KNOWN_UNITS, decimal_mark, looks_like_quantity, unit_name
from hangerdb.warehouse.schedule.sheets import Cell, Line, Sheet, Unreadable, text_of
from hangerdb.warehouse.schedule.vocabulary import key, listed, plain, words

NOTHING = frozenset({"", "-", "–", "—"})
COMMENTS = "cell comments"
"""What `--ignore` calls the comments on the cells of a workbook."""
_DITTO_MARKS = ('"', "''", "“", "”", "„", "〃", '-"-', "-||-", "-//-")
_NO_UNITS = {"-", "stk", "pcs", "no", "no.", "stk."}
_BEYOND_THE_HEADER = Column("")
_NAME_THEN_LOAD = re.compile(r"(?:\d[x×/]\d+|[a-z]\d{3}|\b\d{6})[ ,;|]+\d{1,3}(?:[.,]\d+)?(?:[,;|]|$| \d)")


@dataclass(frozen=True, eq=False)
class Table:
    """A header and the lines below it."""

    sheet: Sheet
    header_line: int
    columns: list[Column]
    body: list[Line]
    ignores_comments: bool = False

    def cells(self, line: Line) -> Iterator[tuple[int, Column, Cell]]:
        """The cells of a line that hold something, each with its place and its column."""
        for index, cell in enumerate(line.cells):
            if cell not in NOTHING:
                yield index, self.columns[index] if index < len(self.columns) else _BEYOND_THE_HEADER, cell

    def place_of(self, field: str) -> int | None:
        """The index of the column that gives a field."""
        return next((index for index, one in enumerate(self.columns) if one.field == field), None)

    @cached_property
    def decimal_mark(self) -> str | None:
        """The decimal mark that the table's numbers are seen to use."""
        numbers = (cell for line in self.body for _, one, cell in self.cells(line) if one.field in UNITS)
        return decimal_mark(numbers, self.sheet.delimiter)

    @cached_property
    def coded(self) -> frozenset[int]:
        """The columns of labels such as B2 or C15. There C16 is one more label, and no timber."""
        return frozenset(
            index
            for line in self.body
            for index, one, cell in self.cells(line)
            if one.kind == "labels" and is_code(text_of(cell))
        )

    def is_total(self, line: Line) -> bool:
        """Whether the line sums up others: it says so or shows the sum, and describes no connection."""
        filled = [(index, one, cell) for index, one, cell in self.cells(line) if one.kind != "ignored"]
        described = [cell for _, one, cell in filled if one.field not in (None, "id", "quantity", *LOADS, *LOAD_PARTS)]
        if not all(map(_says_total, described)):
            return False
        if any(_says_total(cell) for _, one, cell in filled if one.kind != "remarks" or not self._has_id(line)):
            return True
        if filled and key(text_of(filled[0][2])) in ("max", "maximum"):
            return all(self._repeats(line, index, cell) for index, _, cell in filled[1:])
        is_bare = all(one.field in ("quantity", *LOADS) for _, one, _ in filled)
        return is_bare and line is self.body[-1] and all(self._is_sum(index, cell) for index, _, cell in filled)

    def _has_id(self, line: Line) -> bool:
        return any(one.field == "id" for _, one, _ in self.cells(line))

    def _repeats(self, line: Line, index: int, cell: Cell) -> bool:
        return any(other is not line and other.cells[index : index + 1] == [cell] for other in self.body)

    def _is_sum(self, index: int, cell: Cell) -> bool:
        try:
            above = [line.cells[index] for line in self.body[:-1] if index < len(line.cells)]
            total, *parts = (float(text_of(one).replace(",", ".")) for one in (cell, *above) if one not in NOTHING)
        except ValueError:
            return False
        return len(parts) > 1 and math.isclose(total, sum(parts), abs_tol=0.051)

    def is_remark(self, line: Line) -> bool:
        """Whether the line is a heading or a comment between the connections, with no number that may be a load."""
        filled = [(one, cell) for _, one, cell in self.cells(line) if one.kind != "ignored"]
        if any(isinstance(cell, Unreadable) for _, cell in filled):
            return False
        text = " ".join(text_of(cell) for _, cell in filled)
        if has_force(text) or has_number(text) or _NAME_THEN_LOAD.search(plain(text)):
            return False
        if all(one.field in (None, "id") for one, _ in filled):
            return not is_code(text) or names_place(text)
        first = text_of(filled[0][1])
        if len(filled) == 1:
            return (
                first.startswith("#") or names_place(first) or (len(words(first)) > 3 and not re.search(r"\d", first))
            )
        return first.endswith(":") or column(first).kind in ("labels", "remarks")


def _says_total(cell: Cell) -> bool:
    said = words(text_of(cell))
    ends = [*said[:1], *said[-1:], "".join(said[:2])]
    return isinstance(cell, str) and bool(listed("totals").intersection(ends))


def line_text(line: Line) -> str:
    """All that a line holds, as one text."""
    return " ".join(filter(None, map(text_of, line.cells)))


def possible_connections(lines: Iterable[Line]) -> Iterator[Line]:
    """The lines outside any table that may hold a hanger and its load.

    `Project no; 4711` does not, nor does a number in a column that is headed `Revision`.
    """
    labelled: set[int] = set()
    loaded: set[int] = set()
    for line in lines:
        cells = [(index, text_of(cell)) for index, cell in enumerate(line.cells) if cell not in NOTHING]
        pairs = pairwise([(-1, ""), *cells])
        bare = [text for (_, before), (index, text) in pairs if not _is_label(before) and index not in labelled]
        has_bare_number = any(map(is_number, bare))
        if (
            has_force(line_text(line))
            or any(index in loaded and is_number(text) for index, text in cells)
            or any(_NAME_THEN_LOAD.search(plain(text)) for _, text in cells)
            or (has_bare_number and (len(cells) > 2 or sum(bool(re.search(r"\d", text)) for text in bare) > 1))
        ):
            yield line
        elif len(cells) > 1 and not any(re.search(r"\d", text) for _, text in cells):
            labelled = {index for index, text in cells if _is_label(text) and not text.endswith(":")}
            loaded = {index for index, text in cells if column(text).field in LOADS}


def _is_label(text: str) -> bool:
    one = column(text)
    is_known = one.kind == "labels" or one.field not in (None, *NAMES, *LOADS, *LOAD_PARTS)
    return is_known or (text.endswith(":") and one.field not in LOADS and not one.doubt)


def tables_of(sheet: Sheet, ignore: Collection[str], where: str, surely: bool) -> tuple[list[Line], list[Table]]:
    """The lines above the first header, and the tables. A later header holds for the lines below it."""
    starts = [index for index, line in enumerate(sheet.lines) if starts_table(line, surely)]
    starts = [index for before, index in pairwise([-2, *starts]) if not _continues(sheet.lines, before, index)]
    titles, tables = sheet.lines[: starts[0]] if starts else sheet.lines, []
    for start, end in pairwise([*starts, len(sheet.lines)]):
        header, *body = sheet.lines[start:end]
        names = [text_of(cell) for cell in header.cells]
        if start and sheet.lines[start - 1].number == header.number - 1:
            names = _grouped(sheet.lines[start - 1], names)
        while body and _is_subheader(header, body[0]):
            names = _joined(names, _below(header, body.pop(0)))
        if body or end == len(sheet.lines):
            body = _without_dittos(body)
            layout = columns(names, body, ignore, where)
            tables.append(Table(sheet, header.number, layout, body, is_named(COMMENTS, ignore)))
    return titles, tables


def _without_dittos(body: Iterable[Line]) -> list[Line]:
    """A ditto mark takes the value of the cell above it."""
    lines: list[Line] = []
    for line in body:
        above = lines[-1].cells if lines else []
        pairs = zip_longest(line.cells, above[: len(line.cells)], fillvalue="")
        lines.append(Line(line.number, [other if other != "" and _is_ditto(cell) else cell for cell, other in pairs]))
    return lines


def _is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and (cell in _DITTO_MARKS or (len(cell) < 15 and key(cell) in listed("ditto")))


def starts_table(line: Line, surely: bool) -> bool:
    """Whether the line is a header. For `surely`, see `is_header`."""
    return not any(looks_like_quantity(cell) for cell in line.cells) and is_header(line.cells, surely=surely)


def _grouped(above: Line, names: Sequence[str]) -> list[str]:
    """A line above the header may group its columns: `Joist` over `b` and `h`, or `Loads [N]` over `down` and `up`."""
    found, group = [], ""
    for top, name in zip_longest(map(text_of, above.cells), names, fillvalue=""):
        group, own = top or group, column(name)
        both = column(_one_heading(group, name))
        if above.cells[0] == "" and both.field in UNITS and (own.field in (None, both.field, "width", "height")):
            name = both.heading
        else:
            group = ""
        found.append(name)
    return found


def _continues(lines: Sequence[Line], before: int, index: int) -> bool:
    return before == index - 1 and _is_subheader(lines[before], lines[index])


def _below(header: Line, line: Line) -> list[str]:
    """The texts of a header's further line. A cell that is merged with the heading above it adds nothing."""
    pairs = zip_longest(header.cells, line.cells, fillvalue="")
    return ["" if cell == above or cell in NOTHING else text_of(cell) for above, cell in pairs]


def _is_subheader(header: Line, line: Line) -> bool:
    """Whether the line holds only units, or headings that divide those above: `down` and `up` under `Load`."""
    first, *rest = _below(header, line)
    texts = [text for text in (first, *rest) if text and any(rest)]
    return bool(texts) and all(unit_name(text) in KNOWN_UNITS | _NO_UNITS or _is_part(text) for text in texts)


def _is_part(text: str) -> bool:
    """Whether the text reads as a heading, and not as a place such as `Ground floor`."""
    terms = set(terms_of(split_unit(text)[0]))
    return bool(terms) and not terms & {UNKNOWN, "place", "remark"} and not re.search(r"\d", text)


def _one_heading(group: str, part: str) -> str:
    (top, top_unit), (own, own_unit) = split_unit(group), split_unit(part)
    unit = own_unit or top_unit
    return f"{top} {own}".strip() + (f" [{unit.replace('kn', 'kN')}]" if unit else "")


def _joined(names: Sequence[str], below: Sequence[str]) -> list[str]:
    """A heading also stands over the columns to its right that have only a part of their own."""
    joined, group = [], ""
    for name, part in zip_longest(names, below, fillvalue=""):
        if unit_name(part) in KNOWN_UNITS:
            joined.append(f"{name} [{part.strip('[]()')}]")
        elif not part or unit_name(part) in _NO_UNITS:
            joined.append(name)
        else:
            group = name or group
            joined.append(_one_heading(group, part))
    return joined
