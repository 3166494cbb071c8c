"""The columns of a table of form factors: which field each holds, and for which nailing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median

from hangerdb.pipeline.numbers import number
from hangerdb.pipeline.shapes import columns
from hangerdb.pipeline.shapes.body import Cells, Loose, column_numbers
from hangerdb.pipeline.shapes.columns import CHOICES, choice_in
from hangerdb.pipeline.shapes.headers import Heading, headings_of
from hangerdb.pipeline.shapes.vocabulary import is_part_of, one_of

FACTORS = ("n_h", "n_j", "k_h1", "k_h2", "e1_mm", "e2_mm")
NEEDED = frozenset({"n_h", "n_j", "k_h1", "k_h2"})

Case = tuple[tuple[str, str], ...]
"""What a block of columns holds for: `(("nailing", "full"),)`. Empty where the table has one block."""


class Unreadable(Exception):
    """The header is that of form factors, but its columns are not certain. The message says why."""


@dataclass
class Layout:
    """Columns by their fields."""

    shared: dict[str, int]
    blocks: dict[Case, dict[str, int]]
    unread: list[int] = field(default_factory=list)
    remarks: Loose = field(default_factory=list)

    @property
    def fields(self) -> dict[int, str]:
        """The field of each column that has one."""
        return {col: name for block in (self.shared, *self.blocks.values()) for name, col in block.items()}


def names_form_factors(header: list[Cells]) -> bool:
    """Whether a header has the width, a nail count and both form factors."""
    named = {columns.field_under(Heading((cell,))) for row in header for cell in row if cell.text}
    named |= set(map(columns.field_under, headings_of(header, spread=False)))
    return named >= {"width_mm", "k_h1", "k_h2"} and not named.isdisjoint({"n_h", "n_j"})


def layout_of(header: list[Cells], body: list[Cells], previous: Layout | None) -> Layout | None:
    """The layout that the header describes and the body bears out. None for a header of something else."""
    if not names_form_factors(header):
        return None
    try:
        return _resolve(header, body, previous)
    except Unreadable as first:
        for moved in columns.moved_headers(header):
            try:
                layout = _resolve(moved, body, None)
            except Unreadable:
                continue
            if not layout.unread and not layout.remarks:
                layout.remarks.append((header[-1][0], columns.HEADER_SHIFTED))
                return layout
        raise first


def check_contents(layout: Layout, body: list[Cells]) -> None:
    """Raise unless the columns hold what their labels say: whole counts, and a height that falls half as fast."""
    for col, name in layout.fields.items():
        values = column_numbers(body, col)
        if name in ("n_h", "n_j") and 4 * sum(not value.is_integer() or value > 200 for value in values) > len(values):
            raise Unreadable(f"The column headed {name} does not hold counts of nails.")
        if name in ("width_mm", "k_h1") and not any(row[col].text for row in body):
            raise Unreadable(f"The column headed {name} is empty.")
    if "height_mm" in layout.shared:
        width, height = layout.shared["width_mm"], layout.shared["height_mm"]
        sizes = [(b, h) for row in body if (b := number(row[width].text)) and (h := number(row[height].text))]
        if _spread([2 * b + h for b, h in sizes]) <= 1 < _spread([b + 2 * h for b, h in sizes]):
            raise Unreadable("The columns headed width and height seem to be exchanged.")


def _spread(totals: list[float]) -> float:
    return median(abs(total - median(totals)) for total in totals) if totals else 0


def _resolve(header: list[Cells], body: list[Cells], previous: Layout | None) -> Layout:
    own, spread = headings_of(header, spread=False), headings_of(header)
    fields = {col: name for col in range(len(own)) if (name := _field(own, spread, col))}
    used = columns.used_columns(body)
    garbled = [col for col in used if col not in fields and columns.is_garbled(own[col])]
    guessed = _by_analogy(fields, garbled, previous)
    fields = dict(sorted((fields | guessed).items()))
    unread = [col for col in used if col not in fields]
    if unread and not all(any(row[col].text for row in body) for col in fields):
        raise Unreadable("A column has numbers and no label, and another a label and no numbers.")
    for col in fields:
        if unit := columns.other_unit(own[col].text):
            raise Unreadable(f"A column is in {unit}, not in mm.")
    shared = _unique({col: name for col, name in fields.items() if name not in FACTORS})
    factors = {col: name for col, name in fields.items() if name in FACTORS}
    blocks = _blocks_by_label(factors, spread) or _blocks_in_turn(factors, own, body)
    if "width_mm" not in shared or not all(block.keys() >= NEEDED for block in blocks.values()):
        raise Unreadable("Width, n_H, n_J, k_H,1 and k_H,2 do not each have a column.")
    layout = Layout(shared, blocks, unread, [(header[-1][col], columns.HEADER_LOST) for col in guessed])
    layout.remarks += columns.unread_columns(own, body, unread)
    check_contents(layout, body)
    return layout


def _field(own: Sequence[Heading], spread: Sequence[Heading], col: int) -> str | None:
    """A label over several columns names the field of the first, and of those that are only headed `partial`."""
    starting = Heading(tuple(cell for cell in own[col].cells if not col or cell not in own[col - 1].cells))
    name = columns.field_under(starting)
    if name in (None, *CHOICES) and any(choice_in(starting.text, each) for each in CHOICES):
        return above if (above := columns.field_under(spread[col])) in FACTORS else None
    return name


def _by_analogy(fields: dict[int, str], garbled: list[int], previous: Layout | None) -> dict[int, str]:
    """Fields for garbled labels: as in the table before, or in the other block, if all readable labels agree."""
    models = [previous.fields] if previous else []
    anchors = [col for col, name in fields.items() if name == "k_h1"]
    if len(anchors) == 2:
        period = anchors[1] - anchors[0]
        factors = {col: name for col, name in fields.items() if name in FACTORS}
        twice = {name for name, count in Counter(factors.values()).items() if count == 2}
        first = min(factors)
        other = {
            col + (period if col < first + period else -period): name
            for col, name in factors.items()
            if name not in twice
        }
        models.append(other | fields)
    for model in models:
        if all(model.get(col) == name for col, name in fields.items()) and model.keys() & garbled:
            return {col: model[col] for col in garbled if col in model}
    return {}


def _unique(fields: dict[int, str]) -> dict[str, int]:
    for name, count in Counter(fields.values()).items():
        if count > 1:
            raise Unreadable(f"{count} columns are headed {name}, and nothing tells them apart.")
    return {name: col for col, name in fields.items()}


def _blocks_by_label(factors: dict[int, str], headings: Sequence[Heading]) -> dict[Case, dict[str, int]] | None:
    """The blocks, where each column stands under the words for its own, or where no field stands twice."""
    cases = {
        col: tuple((name, word) for name in CHOICES if (word := choice_in(headings[col].text, name))) for col in factors
    }
    if len(set(factors.values())) == len(factors) and len(set(cases.values()) - {()}) <= 1:
        return {max(cases.values(), default=()): _unique(factors)}
    is_told_apart = len({(name, cases[col]) for col, name in factors.items()}) == len(factors)
    if not is_told_apart or not all(cases.values()):
        return None
    blocks = {
        case: {name: col for col, name in factors.items() if cases[col] == case}
        for case in dict.fromkeys(cases.values())
    }
    return blocks if all(block.keys() >= NEEDED for block in blocks.values()) else None


def _blocks_in_turn(factors: dict[int, str], own: Sequence[Heading], body: list[Cells]) -> dict[Case, dict[str, int]]:
    """Two blocks side by side whose labels are centred over them, or cut to pieces by the column rules."""
    order = list(factors)
    cut = next((index for index, col in enumerate(order) if factors[col] in map(factors.get, order[:index])), 0)
    left, right = (_unique({col: factors[col] for col in part}) for part in (order[:cut], order[cut:]))
    full, partial = (_places_of(word, own) for word in CHOICES["nailing"])
    names_flanges = any(choice_in(heading.text, "flanges") for heading in own)
    if not left or not (full or partial) or names_flanges:
        raise Unreadable("The factors stand several times, and no label says for which nailing.")
    if full and partial:
        full_is_left = full[0] < partial[0]
    else:
        is_left = {col < order[cut] for col in full or partial}
        full_is_left = is_left == {bool(full)}
        more, fewer = (left, right) if full_is_left else (right, left)
        if len(is_left) > 1 or _nails(more, body) <= _nails(fewer, body):
            raise Unreadable(
                "Only one nailing is named, and the nail counts do not show the other block to be the other."
            )
    words = ("full", "partial") if full_is_left else ("partial", "full")
    return {(("nailing", word),): block for word, block in zip(words, (left, right), strict=True)}


def _places_of(word: str, headings: Sequence[Heading]) -> list[int]:
    """The columns over which a nailing is named, whole or in part."""
    other = "partial" if word == "full" else "full"

    def names(text: str) -> bool:
        return one_of(text, word, other) == word or (is_part_of(text, word) and not is_part_of(text, other))

    return [col for col, heading in enumerate(headings) if any(names(cell.text) for cell in heading.cells)]


def _nails(block: dict[str, int], body: list[Cells]) -> float:
    return sum(median(column_numbers(body, block[name]) or [0]) for name in ("n_h", "n_j") if name in block)
