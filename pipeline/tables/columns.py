"""What each column of a table holds, by the labels over it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, permutations

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import bare, first_number, parse_range
from hangerdb.pipeline.records import Field
from hangerdb.pipeline.tables.cells import FIGURES, Cells, Form, column_numbers, form_of, values_in
from hangerdb.pipeline.tables.context import Context
from hangerdb.pipeline.tables.labels import FASTENERS, Label, read_label
from hangerdb.pipeline.tables.layout import labels_of, usual_forms, whole_rows
from hangerdb.pipeline.tables.names import is_name
from hangerdb.pipeline.tables.quantities import CAPACITY, COUNTS, DIMENSIONS, FACTORS, NAMES, UNUSED, quantity_of
from hangerdb.pipeline.tables.vocabulary import terms

LEAST_BOLT_HOLE_MM = 8
DEEPEST_SEAT_MM = 110
KEYS = frozenset({"width_mm", "height_mm", "blank_mm", "density_kg_m3", "nail_length", "thickness_mm", *NAMES})
"""What a figure in a header can stand for."""
_LETTERS = re.compile(r"\b[BHWbhw](?: ?[x×/] ?[A-Za-wyz])+(?![\w{])")
_COUNT = re.compile(r"\d\d?(?: ?\+ ?\d\d?)?")
_FORCE_UNIT = re.compile(r" [\[(](?:kN|daN|N)[\])]$")
_IN_CELL = re.compile(r"\d ?(kN|daN|N)$")
_NO_PART_OF_SYMBOL = re.compile(r"\^\S*|\(?\bmm\b\)?|\[mm\]|(?i:min ?- ?max)|(?<=[A-Z])_\{(?=\d\})|(?<=[A-Z]_\{\d)\}")


@dataclass
class Column:
    """One column, and what its header says."""

    cells: tuple[Cell, ...]
    """The labels over it, the nearest first."""
    form: Form
    labels: list[Label] = field(default_factory=list)
    keys: dict[str, Field] = field(default_factory=dict)
    """The model or size that a label over it names."""
    quantity: str | None = None
    unknown: list[Cell] = field(default_factory=list)
    """The labels that are not understood."""

    @property
    def terms(self) -> frozenset[str]:
        """All that its labels name."""
        return frozenset().union(*(label.terms for label in self.labels))

    @cached_property
    def symbol(self) -> str:
        """Its nearest label that is more than a unit, without the unit."""
        return next(filter(None, (_NO_PART_OF_SYMBOL.sub("", bare(cell.text)).strip() for cell in self.cells)), "")

    @cached_property
    def is_lettered(self) -> bool:
        """Whether that is a letter of a drawing."""
        return bool(re.fullmatch(r"(?:M(?:in|ax) )?[A-Z]\d?", self.symbol))


def columns_of(header: list[Cells], body: list[Cells], table: RawTable, context: Context) -> list[Column]:
    """The columns of a header. What the body holds tells names from numbers."""
    forms = usual_forms(body)
    paths = labels_of(header) or [()] * len(forms)
    beside = frozenset().union(*(terms(cell.text) for row in header for cell in row)) & {"k_ef", "partial"}
    columns = [Column(path, form) for path, form in zip(paths, forms, strict=True)]
    corners, whole = _corners(header, forms), whole_rows(body)
    for col, column in enumerate(columns):
        _read_labels(column, corners, beside, table, context)
        column.labels += _unit_in([row[col].text for row in whole])
        is_named = any(other.quantity == "model" and other.symbol != column.symbol for other in columns[:col])
        column.quantity = _quantity(column, [row[col].text for row in whole], is_named)
    _name_products(columns, whole)
    _weigh_letters(columns)
    _weigh_depth(columns, body)
    _name_nail_values(columns)
    _pair_ends(columns)
    _pair_counts(columns)
    _name_holes(columns, body)
    return columns


def _unit_in(texts: list[str]) -> list[Label]:
    """The unit of force that stands after every number of a column: `13,3 kN`."""
    units = {found and found[1] for text in texts if re.search(r"\d", text) for found in [_IN_CELL.search(bare(text))]}
    return [read_label(f"[{unit}]") for unit in units if unit] if len(units) == 1 else []


def _corners(header: list[Cells], forms: list[Form]) -> dict[int, str]:
    """What the first columns of each header row call the labels to their right. `B \\ H` calls them H.

    A row with stray figures among its words has no such labels.
    """
    first = next((col for col, form in enumerate(forms) if form != "word"), 0)
    corners = {}
    for row in header:
        figures = {cell for cell in row[first:] if form_of(cell.text) in FIGURES}
        if (len(figures) > 1 and 2 * len(figures) >= len({cell for cell in row[first:] if cell.text})) or not figures:
            corners[row[-1].row] = " ".join(dict.fromkeys(cell.text for cell in row[:first]))
        corners |= {row[-1].row: row[0].text.rpartition("\\")[2]} if "\\" in row[0].text else {}
    return corners


def _read_labels(
    column: Column, corners: dict[int, str], beside: frozenset[str], table: RawTable, context: Context
) -> None:
    cells = list(column.cells)
    while cells:
        cell = cells.pop(0)
        corner = corners.get(cell.row, "") if column.form != "word" else ""
        over = beside.union(terms(corner) & {"nailing", "duration"}, *(terms(other.text) for other in cells))
        text = cell.text.partition("\\")[0] if column.form != "word" else cell.text
        labels = context.read(text, table, over if column.form != "word" else beside)
        may_be_key = column.form != "word" and cell.row in corners and not context.by_profile(text)
        if may_be_key and _read_key(column, cell, cells, corner, labels):
            continue
        column.labels += labels
        column.unknown += [] if any(label.is_known for label in labels) else [cell]


def _read_key(column: Column, cell: Cell, above: list[Cell], corner: str, labels: list[Label]) -> bool:
    """A name or a figure in a header is a key, of what the label above it or at the start of its row says."""
    name = _FORCE_UNIT.sub("", cell.text)
    form = form_of(name)
    is_said = any(label.facts.keys() - {"length unit", "force unit", "thickness_mm"} for label in labels)
    if is_said or not (form in FIGURES or is_name(name)) or (form == "word" and quantity_of(labels) in FACTORS):
        return False
    over = next((other for other in above if quantity_of([read_label(other.text)], form != "number") in KEYS), None)
    named = read_label(over.text if over else corner)
    quantity = quantity_of([named], form != "number")
    if form == "size" and len(pieces := values_in(name)) == 2:
        order = sorted(("width", "height"), key=lambda term: _place_of(term, named.text))
        column.keys |= {f"{term}_mm": Field(piece, cell) for term, piece in zip(order, pieces, strict=True)}
    elif form == "word" and not quantity_of(labels if name == cell.text else [read_label(name)]):
        column.keys["model"] = Field(name, cell)
    elif quantity in KEYS and form != "word":
        column.keys[quantity] = Field(name, cell)
    else:
        return False
    column.labels += [read_label(cell.text.removeprefix(name))] * (name != cell.text)
    above[:] = [other for other in above if other is not over]
    column.labels += [Label(named.text, frozenset(), named.facts)] if quantity == "nail_length" else []
    return True


def size_in_name(name: Field, column: Column) -> dict[str, Field]:
    """The width and height in `DH 45x112`, if the label over it says which is which: `Type, B x H`."""
    label = next((cell.text for cell in column.cells if _LETTERS.search(cell.text)), "")
    size = re.search(r"(?<![\d.,])(\d{2,3}) ?[x×/] ?(\d{2,3})$", bare(name.text))
    sides = [terms(piece) & {"width", "height"} for piece in pieces_of(label, 2)]
    if not size or sorted(map(sorted, sides)) != [["height"], ["width"]]:
        return {}
    return {f"{min(side)}_mm": Field(length, name.cell) for side, length in zip(sides, size.groups(), strict=True)}


def _place_of(term: str, label: str) -> int:
    pieces = [terms(piece) for piece in pieces_of(label, 2)]
    return next((index for index, named in enumerate(pieces) if term in named), int(term == "height"))


def pieces_of(label: str, count: int) -> list[str]:
    """A label for a cell of several values, cut as that is: `n_H / n_J`, `B x H [mm]`, `full (partial)`."""
    plain = re.sub(r"\[[^\]]*\]|\((?:mm|k?N)\)", "", bare(label))
    if (letters := _LETTERS.search(plain)) and len(pieces := re.split(" ?[x×/] ?", letters[0])) == count:
        return [f"n_{piece}" for piece in pieces] if terms(label) & {"count", *FASTENERS} else pieces
    for divider in (r"(?<![gN])/(?![^{]*\})", r" [x×] |(?<=\b[A-Za-z}])[x×](?=[A-Za-z]\b)|×", r"[;|+]", r" \("):
        if len(pieces := re.split(divider, plain)) == count:
            return [re.split(r"[,:] ", pieces[0])[-1], *pieces[1:-1], re.split(r", ", pieces[-1])[0]]
    return []


def _quantity(column: Column, texts: list[str], is_named: bool) -> str | None:
    holds_words = column.form in ("word", "size")
    labels = column.labels
    if (
        "capacity" in column.terms
        and column.is_lettered
        and not labels[0].facts
        and labels[0].text == column.cells[0].text
    ):
        labels, column.unknown = labels[1:], [column.cells[0]]  # Under `Capacity`, B is no width.
        column.labels = labels
    quantity = quantity_of(labels[:1] if column.is_lettered and holds_words else labels, holds_words)
    filled = [text for text in texts if text]
    if quantity == CAPACITY and _heads_counts(column, filled):
        column.labels = labels = [replace(label, terms=label.terms - {"capacity"}) for label in labels]
        column.unknown = [column.cells[0]]
        quantity = quantity_of(labels)
    if quantity in ("n_h", "n_j") and len(column.cells) > 1 and _is_no_count(column.cells[0].text, filled):
        return UNUSED
    if column.form == "size" and quantity == "model" and _LETTERS.search(column.symbol):
        return "size"
    if column.form == "word" and quantity in NAMES and _are_labels(filled):
        return None  # The label over it is that of the names to its right.
    if quantity in (None, "n_nails") and len(filled) > 2 and _counts_up(filled):
        column.unknown = []
        return UNUSED
    if holds_words and 2 * sum("fastener" in read_label(text).facts for text in filled) > len(filled):
        return quantity if quantity in COUNTS and any(re.match(r"\d+\D+\d[.,]\d", t) for t in filled) else "fastener"
    names = [text for text in filled if is_name(text) and (quantity is None or "hanger" not in terms(text))]
    if (
        holds_words
        and quantity in (None, "description")
        and not (is_named or column.is_lettered or "other_subject" in column.terms)
        and 2 * len(names) > len(filled)
    ):
        return "model" if column.form == "word" else "size"
    if quantity is None and column.terms & FASTENERS and filled and all(map(_COUNT.fullmatch, filled)):
        is_bare = labels[0].facts.keys() <= {"fastener kind"} and not labels[0].terms.isdisjoint(FASTENERS)
        quantity = "n_nails" if is_bare else None
    if quantity is None and not (holds_words or column.keys) and labels and _heads_lengths(labels[0]):
        return "nail_length"
    if column.form == "word" and quantity not in (*NAMES, *DIMENSIONS, UNUSED) and not any(map(parse_range, filled)):
        is_counted = quantity in ("n_bolts", "blank_mm") and any(text[0].isdigit() for text in filled)
        return quantity if is_counted else "size" if quantity == "blank_mm" else None
    return quantity


def _heads_lengths(label: Label) -> bool:
    """`Nails Ø4,0 x` does, and `Nails Ø4,0 x 40` does not."""
    return "nail_diameter" in label.facts and "fastener" not in label.facts


def _heads_counts(column: Column, texts: list[str]) -> bool:
    """Whole numbers without a unit, under a label for nails of no size. In Italian, `portata` is a member or a load."""
    over = [read_label(cell.text) for cell in column.cells]
    is_plain = not any(label.facts.keys() - {"fastener kind"} for label in over)
    return len(over) == 2 and is_plain and "nail" in over[1].terms and all(map(_COUNT.fullmatch, texts))


def _is_no_count(heading: str, texts: list[str]) -> bool:
    """A label that is not understood is no count, even under a label for nails, if it has a unit or decimals."""
    label = read_label(heading)
    has_unit = any(name.endswith(" unit") for name in label.facts)
    return not label.is_known and (has_unit or any(re.fullmatch(r"\d+[.,]\d+", text) for text in texts))


def _are_labels(texts: list[str]) -> bool:
    """Whether most name a nailing or a direction."""
    said = [read_label(text).facts for text in texts if not is_name(text)]
    return 2 * sum("nailing" in facts or "direction" in facts for facts in said) > len(texts)


def _counts_up(texts: list[str]) -> bool:
    """Whether a column only numbers the rows."""
    numbers = [int(text.rstrip(".")) for text in dict.fromkeys(texts) if text.rstrip(".").isdecimal()]
    return len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(set(texts))))


def _name_products(columns: list[Column], rows: Sequence[Cells]) -> None:
    """Where nothing else names the products, a code such as `SVE300/50` is their name.

    Where the header names them, its label in the corner is not that of the column below.
    """
    if any(column.keys.keys() & {"model", "width_mm"} for column in columns):
        for col, column in enumerate(columns):
            if column.quantity in NAMES and column.form == "word" and not any(is_name(row[col].text) for row in rows):
                column.quantity = None
    if not any(column.quantity in ("model", "description") for column in columns):
        for col, column in enumerate(columns):
            if column.quantity == "article_numbers" and 2 * sum(is_name(row[col].text) for row in rows) > len(rows):
                column.quantity = "model"


def _weigh_letters(columns: list[Column]) -> None:
    """B is only a letter of the drawing beside another width, or where the letters start at A and have no H."""
    letters = {column.symbol: column for column in columns if column.is_lettered}
    for quantity, letter in (("width_mm", "B"), ("height_mm", "H")):
        rivals = [column for column in columns if (column.quantity or "").startswith(quantity[:5])]
        for column in rivals if len(rivals) > 1 else ():
            if column.terms & {"joist", "timber"} and any(not rival.terms & {"joist", "timber"} for rival in rivals):
                column.quantity = UNUSED
        own = letters.get(letter)
        others = [c for c in columns if (c.quantity or "").startswith(quantity[:5]) and c.symbol != letter]
        is_letter = any(c.is_lettered for c in others) or (letters.keys() >= {"A", "C"} and "H" not in letters)
        if own and is_letter and len(own.labels[0].text) < 8:
            own.quantity = None
    for left, right in pairwise(columns):
        if left.symbol == "N" and right.symbol in ("N'", "N’", "N′"):
            left.quantity, right.quantity = "n_j", "n_h"


def _weigh_depth(columns: list[Column], body: list[Cells]) -> None:
    """British tables call the height a depth. So it is one where no column is, unless it is the seat's or timber's."""
    others = {"bottom_plate", "joist", "header", "timber"}
    if not any((column.quantity or "").startswith(("height", "size")) for column in columns):
        depths = [col for col, c in enumerate(columns) if c.quantity == "depth_mm" and not others & c.terms]
        if len(depths) == 1 and max(column_numbers(body, depths[0]), default=0) > DEEPEST_SEAT_MM:
            columns[depths[0]].quantity = "height_mm"


def _name_nail_values(columns: list[Column]) -> None:
    """F_ax,Rk and F_v,Rk are those of one nail in a table that names no hanger."""
    if not any(column.quantity in ("model", "article_numbers", "width_mm") or column.keys for column in columns):
        for column in columns:
            column.quantity = next((f"{term}_n" for term in column.terms & {"f_ax", "f_v"}), column.quantity)


def _pair_ends(columns: list[Column]) -> None:
    """Two columns under one label of width or height are the ends of a range. A garbled label is the other side."""
    ends = [column for column in columns if len(column.terms & {"min", "max"}) == 1 and column.form != "word"]
    sides = [(column.quantity or "").partition("_")[0] for column in ends]
    named = {side for side in sides if side in ("width", "height")}
    for index in range(0, len(ends) - 1, 2) if len(ends) in (2, 4) and named else ():
        own = named.intersection(sides[index : index + 2]) or {"width", "height"} - named
        for column in ends[index : index + 2] if len(own) == 1 and UNUSED not in sides[index : index + 2] else ():
            column.quantity, column.unknown = f"{min(own)}_{min(column.terms & {'min', 'max'})}_mm", []
    for left, right in pairwise(columns):
        is_under_it = right.cells and left.cells[-len(right.cells) :] == right.cells
        if left.quantity == right.quantity and left.quantity in ("width_mm", "height_mm") and is_under_it:
            left.quantity, right.quantity = (left.quantity.replace("_", end) for end in ("_min_", "_max_"))


def _pair_counts(columns: list[Column]) -> None:
    """Of just two columns under a label for nails, one is the header's if the other is the joist's."""
    for first, second in permutations(columns, 2):
        is_open = second.quantity in (None, "n_nails") and second.form == "number" and second.unknown
        if is_open and first.quantity in ("n_h", "n_j") and (over := second.cells[-1]) not in second.unknown:
            is_pair = [column for column in columns if over in column.cells] in ([first, second], [second, first])
            if is_pair and terms(over.text) & {"count", *FASTENERS}:
                second.quantity, second.unknown = "n_j" if first.quantity == "n_h" else "n_h", []


def _name_holes(columns: list[Column], body: list[Cells]) -> None:
    """Holes are told apart by where they are and by their diameter."""
    for col, column in enumerate(columns):
        diameter = first_number(column.symbol) if column.symbol.startswith("Ø") else None
        if diameter and "flanges" in column.terms:
            column.quantity = "n_h" if diameter < LEAST_BOLT_HOLE_MM else "n_bolt_holes"
            column.keys |= {"bolt_hole_mm": Field(f"{diameter:g}", column.cells[0])} if column.quantity != "n_h" else {}
        elif diameter and "(" in column.symbol:
            column.quantity = "n_j" if "sides" in column.terms else None
        elif "diameter" in column.terms and column.quantity in (None, "n_nails"):
            is_bolt = min(column_numbers(body, col), default=0) >= LEAST_BOLT_HOLE_MM
            column.quantity = "bolt_hole_mm" if is_bolt else UNUSED
            if is_bolt and col and columns[col - 1].quantity == "n_nails":
                columns[col - 1].quantity = "n_bolt_holes"


def blocks_of(columns: Sequence[Column]) -> list[list[int]]:
    """The runs of columns that stand side by side, each with its own column of names or sizes.

    Columns before the first such run belong to all.
    """
    names = (col for col, column in enumerate(columns) if column.quantity == "model")
    for key in dict.fromkeys((0, next(names, 0))):
        first = columns[key]
        is_key = first.quantity in {*KEYS, *DIMENSIONS} or first.form == "word"
        starts = [col for col, each in enumerate(columns) if (each.symbol, each.form) == (first.symbol, first.form)]
        runs = list(pairwise([*starts, len(columns)]))
        if is_key and first.symbol and len(runs) > 1 and all(end - start > 1 for start, end in runs):
            return [[*range(starts[0]), *range(start, end)] for start, end in runs]
    return [list(range(len(columns)))]
