"""Read a load table as a maker publishes it: one value in each row, or the directions and nailings side by side."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.warehouse.catalogue.identify import Description, described
from hangerdb.warehouse.catalogue.reading import Record, field_of, fields_in, meanings, place, text_of, unit_of, words
from hangerdb.warehouse.schedule.quantities import KILONEWTON, MILLIMETRE, decimal_mark, looks_like_quantity, quantity
from hangerdb.warehouse.schedule.sheets import Cell, Line, Sheet, Unreadable, read_sheets

Labels = dict[str, str]
"""What is said of a value: its direction, nailing, basis, duration, fastener, timber, service class and unit."""

TOPICS = ("direction", "nailing", "basis", "duration")
CONDITIONS = ("direction", "nailing", "duration", "fastener", "header_fastener", "timber", "service_class")
"""The labels that may have a column of their own."""
NAMING = ("article_number", "name", "family", "size", "width", "height")
"""A row that has none of these fields continues the hanger above it."""
DITTO = ('"', "”", "〃", "''", "„")
HEADING_ROWS = 4
PLAUSIBLE_KN = (0.1, 1000)
_FASTENER = re.compile(r"(CNA|CSA)?\s*Ø?(?<![\d.,])(\d(?:[.,]\d+)?)\s*[x×]\s*(\d{2,3})(?!\d)", re.IGNORECASE)
_FASTENER_START = re.compile(r".*\d[.,]\d\s*[x×]\W*", re.IGNORECASE)
"""A heading such as `CNA 4,0x`, above the lengths."""
_TIMBER = re.compile(r"\b(C ?\d\d|GL ?\d\d ?[ch])\b", re.IGNORECASE)
_FACTORS = {
    "k_mod": re.compile(r"k[_ ,]?mod\W{0,3}([01][.,]\d+)", re.IGNORECASE),
    "gamma_m": re.compile(r"(?:γ|gamma)[_ ]?m\W{0,3}(1[.,]\d+)", re.IGNORECASE),
    "service_class": re.compile(
        r"\b(?:sc|nkl|(?:service|nutzungs|anvendelses|klimat) ?[ck]lasse?|classe de service|klasa użytkowania)"
        r"\W{0,3}(?:[12]\W{1,3}(?:\w{1,3} )?)*([123])\b",
        re.IGNORECASE,
    ),
}
_DENSITY = re.compile(r"(?:ρ|rho)[_ ,]?k\b")
_FOOTNOTE = re.compile(r"(?<=\d)(?:\s*[*†¹²³⁴⁵⁶⁷⁸⁹⁾]+\)?|\s+\w\)|[a-z]\))$")


@dataclass(frozen=True)
class Published:
    """One published value."""

    source: str
    column: str
    product: Description
    labels: Labels = field(default_factory=dict)
    value_kn: float | None = None
    step_kn: float = 0
    """The value of its last digit."""
    fault: str | None = None
    """Why it cannot be read."""


@dataclass(frozen=True)
class PublishedTable:
    """The values of a file, and what of it was passed over."""

    values: list[Published]
    unread: list[str]
    """Columns and sheets that may hold capacities."""
    ignored: list[str]
    """The headings of other columns of numbers, and the other sheets."""


def read_published(path: Path, told: Mapping[str, str]) -> PublishedTable:
    """`told` gives headings of the file other words: {"R2,k": "lateral"}, or "ignore"."""
    table = PublishedTable([], [], [])
    renamed = {words(heading): meaning for heading, meaning in told.items()}
    seen: set[tuple[str, ...]] = set()
    for sheet in read_sheets(path, lambda cells: _is_header(_renamed(cells, renamed))):
        seen |= {words(cell) for line in sheet.lines for cell in line.cells if isinstance(cell, str)}
        lines = [Line(line.number, _renamed(line.cells, renamed)) for line in sheet.lines]
        before = len(table.values)
        if not sheet.hidden:
            _read_sheet(path, sheet._replace(lines=lines), table)
        if sheet.name and len(table.values) == before and any(map(_has_number, lines)):
            _pass_over(sheet, table)
    if unknown := [heading for heading in told if words(heading) not in seen]:
        raise UsageError(f"{path}: there is no heading {unknown[0]!r}")
    if not table.values:
        advice = "A load table has a column `product` or `article number`, and columns such as `down [kN]`."
        raise HangerdbError("\n".join([f"{path}: no capacities were found.", *table.unread, advice]))
    return table


def _pass_over(sheet: Sheet, table: PublishedTable) -> None:
    texts = (cell for line in sheet.lines for cell in line.cells if isinstance(cell, str) and len(cell) < 40)
    if any(unit_of(text) in ("kn", "dan") or meanings("direction", text) for text in texts):
        table.unread.append(f"sheet {sheet.name}: " + ("it is hidden" if sheet.hidden else "no load table was found"))
    else:
        table.ignored.append(f"sheet {sheet.name}")


def _renamed(cells: Sequence[Cell], renamed: Mapping[tuple[str, ...], str]) -> list[Cell]:
    def rename(text: str) -> str:
        meaning = renamed.get(words(text))
        return text if meaning is None else meaning if field_of(meaning) else f"{text} {meaning}"

    return [rename(cell) if renamed and isinstance(cell, str) else cell for cell in cells]


def _is_header(cells: Sequence[Cell]) -> bool:
    fields = fields_in(cells).keys()
    names_hanger = fields & {"name", "article_number", "family", "size"} or fields >= {"width", "height"}
    return bool(names_hanger) and len(cells) > 1 and not any(map(looks_like_quantity, filter(None, cells)))


def _has_number(line: Line) -> bool:
    return any(looks_like_quantity(_bare(cell)) for cell in line.cells if cell != "")


def _bare(cell: Cell) -> Cell:
    return _FOOTNOTE.sub("", cell) if isinstance(cell, str) else cell


def _read_sheet(path: Path, sheet: Sheet, table: PublishedTable) -> None:
    mark = decimal_mark((cell for line in sheet.lines for cell in line.cells), sheet.delimiter)
    title = sheet.name or ""
    for above, headings, body in _blocks(sheet.lines):
        title = f"{sheet.name or ''} ; {_text(above)}" if above else title
        columns = _Columns(_paths(headings), _labels(title), mark)
        columns.report([line for line, _ in body], table)
        for line, subheading in body if columns.capacities else ():
            table.values.extend(columns.values(line, place(path, sheet, line), subheading))


class _Block(NamedTuple):
    """One table of a sheet."""

    title: list[Line]
    headings: list[Line]
    body: list[tuple[Line, str]]
    """Each row with the sub-heading that it stands under."""


def _blocks(lines: Sequence[Line]) -> list[_Block]:
    """Rows that are no body rows are headings if one of them names the hanger's column; else they are sub-headings."""
    blocks: list[_Block] = []
    waiting: list[Line] = []
    header, subheading = None, ""
    for line in lines:
        if _is_header(line.cells):
            header = line
        if line is header or not _is_body(line, header):
            waiting.append(line)
            continue
        if header in waiting:
            headings = [one for one in waiting if one is header or any(one.cells[1:])][-HEADING_ROWS:]
            above = [one for one in waiting if not any(one.cells[1:]) and one.number < headings[0].number]
            below = [one for one in waiting if one.number > headings[-1].number]
            blocks.append(_Block(_without_footnotes(above, blocks, headings[0]), headings, []))
            subheading = _text(below)
        elif waiting:
            subheading = _text(waiting)
        waiting = []
        if blocks:
            blocks[-1].body.append((line, subheading))
    return blocks


def _is_body(line: Line, header: Line | None) -> bool:
    """A row with a number, or one that names a hanger and has more cells, though its capacities may be missing."""
    if _has_number(line) or any(isinstance(cell, Unreadable) for cell in line.cells):
        return True
    record = Record(line.cells, (), fields_in(header.cells) if header else {}, None)
    names = (str(record.cell(record.columns.get(name))) for name in ("name", "article_number", "size"))
    return any(re.search(r"\d", name) for name in names) and sum(cell != "" for cell in line.cells) > 1


def _without_footnotes(texts: list[Line], earlier: Sequence[_Block], first_heading: Line) -> list[Line]:
    """Texts that follow the table before without a gap, and have a gap after them, say nothing of the next one."""
    last = earlier[-1].body[-1][0].number if earlier else -1
    count = sum(line.number == last + at for at, line in enumerate(texts, start=1))
    return texts if last + count + 1 == first_heading.number else texts[count:]


def _text(lines: Sequence[Line]) -> str:
    return " ; ".join(str(cell) for line in lines for cell in line.cells if cell)


def _paths(rows: Sequence[Line]) -> list[list[str]]:
    """The headings above each column. One that spans several columns stands only in the first of them."""
    width = max(len(row.cells) for row in rows)
    grid = [[str(cell) for cell in row.cells] + [""] * (width - len(row.cells)) for row in rows]
    spread = [list(row) for row in grid]
    for level, row in enumerate(spread[:-1]):
        for at in range(1, width):
            begins = any(above[at] for above in grid[: level + 1])
            if not begins and any(below[at] for below in grid[level + 1 :]):
                row[at] = row[at - 1]
    return [list(dict.fromkeys(filter(None, path))) for path in zip(*spread, strict=True)]


def _labels(text: str) -> Labels:
    """What a heading or a title says. Two meanings of one topic are none, but two kinds of value are a doubt."""
    labels = {name: said[1].replace(",", ".") for name, pattern in _FACTORS.items() if (said := pattern.search(text))}
    text = re.sub("|".join(pattern.pattern for pattern in _FACTORS.values()), " ", _DENSITY.sub(" ", text), flags=re.I)
    labels |= {topic: found[0] for topic in TOPICS if len(found := meanings(topic, text)) == 1}
    labels |= {"basis": "several"} if len(meanings("basis", text)) > 1 else {}
    if len({size[1:] for size in _FASTENER.findall(text)}) == 1:
        labels["fastener"] = _fastener(text)
    if len(timbers := set(_TIMBER.findall(text))) == 1:
        labels["timber"] = timbers.pop()
    if unit := unit_of(text):
        labels["unit"] = unit
    return labels


def _fastener(text: str) -> str:
    """A fastener as `capacity` takes it, from any words around its size."""
    found = _FASTENER.search(text)
    if not found:
        return text
    return " ".join([f"{found[1] or ''}{found[2].replace(',', '.')}x{found[3]}", *meanings("shank", text)[:1]])


class _Columns:
    """What the columns below one header hold."""

    def __init__(self, paths: list[list[str]], title: Labels, mark: str | None) -> None:
        self.headings = [" ".join(path) for path in paths]
        self.title = {name: value for name, value in title.items() if name != "unit" or value not in MILLIMETRE}
        own = [_labels(" ; ".join(path)) for path in paths]
        self._above: Description | None = None
        names = [
            next((text for text in (heading, *reversed(path)) if field_of(text)), "")
            if field_of(heading) or not labels.keys() & {"direction", "nailing"}
            else ""
            for heading, path, labels in zip(self.headings, paths, own, strict=True)
        ]
        fields = fields_in(names)
        self.lengths = next((at for at, text in enumerate(self.headings) if _FASTENER_START.fullmatch(text)), None)
        self.record = Record((), self.headings, fields, mark)
        self.others = [at for at, name in enumerate(names) if not name and at != self.lengths]
        self.capacities = {at: own[at] for at in self.others if _holds_capacities(self.headings[at], own[at])}

    def report(self, body: Sequence[Line], table: PublishedTable) -> None:
        """Name the columns of numbers that are not compared, and drop them."""
        for at in self.others:
            cells = [line.cells[at] for line in body if at < len(line.cells) and line.cells[at] != ""]
            heading = self.headings[at] or f"no. {at + 1}"
            if not any(looks_like_quantity(_bare(cell)) or isinstance(cell, Unreadable) for cell in cells):
                self.capacities.pop(at, None)
            elif at not in self.capacities:
                table.ignored.extend({heading} - set(table.ignored))
            elif cause := self._doubt(self.capacities[at]):
                table.unread.extend({f"column {heading!r}: {cause}"} - set(table.unread))
                del self.capacities[at]

    def _doubt(self, own: Labels) -> str | None:
        labels = self.title | own
        if "direction" not in labels and "direction" not in self.record.columns:
            return "it does not say which way the load acts. Say it with --column 'HEADING=down', or HEADING=ignore"
        if labels.get("unit", "kn") not in KILONEWTON:
            return "its unit must be kN, daN or N"
        if labels.get("basis") == "several" or ("k_mod" in labels and "basis" not in labels):
            return "it may hold characteristic or design values. Say which with --column 'HEADING=design'"
        if labels.get("basis") == "permissible":
            return "it holds permissible loads, which an ETA does not give"
        if "duration" in own and labels.get("basis") != "design":
            return "it is for a load duration. If these are design values, say so with --column 'HEADING=design'"
        return None

    def values(self, line: Line, source: str, subheading: str) -> Iterator[Published]:
        """The values of one row."""
        record = replace(self.record, cells=line.cells)
        if record.is_total:
            return
        product, above, self._above = Description(), self._above, None
        try:
            product = Description(record.text("article_number"), record.text("name"))
            if any(cell != "" for cell in line.cells[len(self.headings) :]):
                raise UsageError("the line has more cells than there are headings: is a comma not in quotes?")
            is_named = any(record.text(name) not in ("", *DITTO) for name in NAMING)
            if not (is_named or above):
                raise UsageError("the line names no hanger")
            self._above = product = above if above and not is_named else described(record, subheading)
            labels = self.title | _labels(subheading) | self._row_labels(record)
        except UsageError as error:
            yield Published(source, "", product, fault=str(error))
            return
        for at, own in self.capacities.items():
            one = Published(source, self.headings[at], product, labels | own)
            try:
                yield from _with_value(one, _bare(record.cell(at)), record.decimal_mark)
            except UsageError as error:
                yield replace(one, fault=str(error))

    def _row_labels(self, record: Record) -> Labels:
        labels = {}
        for name in CONDITIONS:
            text = record.text(name)
            if name in TOPICS and text:
                if len(found := meanings(name, text)) != 1:
                    raise UsageError(f"the {name} {text!r} is not known")
                labels[name] = found[0]
            elif text and not name.endswith("fastener"):
                labels[name] = text
            elif text and not text.isdecimal():  # A number alone is a count of nails.
                labels[name] = _fastener(text)
        if self.lengths is not None and (length := text_of(record.cell(self.lengths))):
            labels["fastener"] = _fastener(f"{self.headings[self.lengths].rstrip('.… ')}{length}")
        return labels


def _holds_capacities(heading: str, labels: Labels) -> bool:
    if "ignore" in words(heading) or labels.get("unit") in (*MILLIMETRE, "kg"):
        return False
    kinds = meanings("kind", heading)
    return "unit" in labels or "direction" in labels or (kinds == ["capacity"]) or ("nailing" in labels and not kinds)


def _with_value(one: Published, cell: Cell, mark: str | None) -> Iterator[Published]:
    """Nothing for an empty cell or a dash."""
    text = text_of(cell)
    if isinstance(cell, Unreadable) or not re.search(r"\w", text) or re.match(r"[-–—] ", text):
        return
    value = quantity(cell, KILONEWTON, one.labels.get("unit"), mark)
    if not PLAUSIBLE_KN[0] <= value <= PLAUSIBLE_KN[1]:
        raise UsageError(f"{text} is read as {value:g} kN, which is no capacity of a hanger: check the unit")
    if "direction" not in one.labels:
        raise UsageError("the line names no direction")
    digits = re.sub(r"\D", "", text).lstrip("0")
    # A workbook keeps 8.0 as 8, and no maker rounds a capacity to a whole kN.
    yield replace(one, value_kn=value, step_kn=min(value / int(digits), 0.1))
