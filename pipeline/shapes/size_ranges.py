"""Blank or nominal size | holes n_H, n_J | width from, to | height from, to | bolt holes: what is made."""

from dataclasses import dataclass, field
from itertools import pairwise

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.numbers import parse_range
from hangerdb.pipeline.shapes import captions, columns
from hangerdb.pipeline.shapes.base import Context, Reading, Shape
from hangerdb.pipeline.shapes.body import BodyRow, Cells, Part, parts_of, stated
from hangerdb.pipeline.shapes.captions import Facts
from hangerdb.pipeline.shapes.form_factors import is_headed
from hangerdb.pipeline.shapes.headers import Heading, headings_of
from hangerdb.pipeline.shapes.mending import Mender
from hangerdb.pipeline.shapes.shifting import unshift
from hangerdb.pipeline.shapes.vocabulary import one_of, terms, tokens

NAME = "size_ranges"
READ = ("blank_mm", "width_mm", "height_mm", "joist_flap_mm", "thickness_mm", "n_h", "n_j", "flanges")


@dataclass
class _Memory:
    """What one table leaves to the next."""

    columns: dict[str, int] = field(default_factory=dict)
    facts: Facts = field(default_factory=dict)


def read(table: RawTable, context: Context) -> Reading | None:
    """A range of sizes for each row."""
    if table.n_cols < 3 or not _has_form_factors(context):
        return None
    before: _Memory = context.memory[NAME] if context.previous_shape == NAME else _Memory()
    facts = captions.facts_of(table, context) | ({} if table.caption else before.facts)
    found, reading = before.columns, Reading()
    for part in parts_of(table):
        found = _columns(part, found, reading)
        for label in filter(captions.is_label, part.labels):
            facts = facts | captions.facts_in(label, context)
        if not _is_complete(found, facts):
            return None
        if unit := columns.other_unit(" ".join(cell.text for row in part.header for cell in row)):
            return Reading(refused=f"A column is in {unit}, not in mm.")
        _read_rows(table.number, part.body, found, captions.with_family(facts, context), reading)
    context.memory[NAME] = _Memory(found, facts)
    return reading if reading.records else None


def _has_form_factors(context: Context) -> bool:
    """Whether the document lists form factors size by size. Where they stand in grids, other shapes read the ranges."""
    if "has form factors" not in context.memory:
        context.memory["has form factors"] = any(is_headed(table, context) for table in context.document.tables)
    return bool(context.memory["has form factors"])


def _is_complete(found: dict[str, int], facts: Facts) -> bool:
    has_size = "blank_mm" in {*found, *facts} or ("width_mm" in found and found.keys() & {"height_mm", "joist_flap_mm"})
    return bool(has_size) and found.keys() >= {"n_h", "width_min_mm", "width_max_mm"}


def _columns(part: Part, before: dict[str, int], reading: Reading) -> dict[str, int]:
    """The column of each field; empty for a table of another kind. Garbled labels are read as in the table before."""
    used = columns.used_columns(part.body)
    if not part.header:
        is_numeric = all(parse_range(part.body[0][col].text) or col == before.get("flanges") for col in used)
        return before if set(used) == set(before.values()) and is_numeric else {}
    own = headings_of(part.header, spread=False)
    if not any("n_h" in heading.terms or "header" in heading.terms for heading in own):
        return {}
    found = _intervals(own, part.body) | _bolt_holes(own)
    for col in (col for col in range(len(own)) if col not in found.values()):
        if name := columns.field_under(own[col]):
            if name in found or name not in READ:
                return {}
            found[name] = col
    if all(before.get(name) == col for name, col in found.items()):
        lost = {name: col for name, col in before.items() if name not in found and col in used}
        found |= {name: col for name, col in lost.items() if columns.is_garbled(own[col])}
    unread = [col for col in used if col not in found.values()]
    if any(not parse_range(row[col].text) and row[col].text for col in unread for row in part.body[:1]):
        return {}  # A column of names: a list of models.
    reading.remarks += columns.unread_columns(own, part.body, unread)
    return found


def _intervals(own: list[Heading], body: list[Cells]) -> dict[str, int]:
    """The ends of the widths and heights: two columns headed min and max, or one that holds ranges."""
    ends = [(col, end) for col, heading in enumerate(own) if (end := one_of(heading.text, "min", "max"))]
    sides = {col: one_of(own[col].text, "width", "height") or _lettered(own[col]) for col, _ in ends}
    pairs = [(a, b) for (a, first), (b, second) in pairwise(ends) if b == a + 1 and first != second]
    for a, b in (pair for pair in pairs if not [col for col, _ in ends].index(pair[0]) % 2):
        sides[a], sides[b] = sides[a] or sides[b], sides[b] or sides[a]
    if len(ends) == 4 and len(named := set(sides.values()) - {None}) == 1:
        sides = {col: side or ("height" if named == {"width"} else "width") for col, side in sides.items()}
    found = {f"{sides[col]}_{end}_mm": col for col, end in ends if sides[col]}
    for col, heading in enumerate(own):
        name, spans = columns.field_under(heading), (parse_range(row[col].text) for row in body)
        if name in ("width_mm", "height_mm") and any(span and span.low < span.high for span in spans):
            found |= {name.replace("_", f"_{end}_"): col for end in ("min", "max")}
    return found


def _lettered(heading: Heading) -> str | None:
    """The side that `B_min` or `max H` stands for."""
    return one_of(" ".join(word for word in tokens(heading.text) if word not in ("min", "max")), "width", "height")


def _bolt_holes(own: list[Heading]) -> dict[str, int]:
    """A number and a diameter under `Bolt holes`, which the column rules may have cut in two."""
    found = {}
    for col, heading in enumerate(own):
        near = " ".join(other.text for other in own[max(col - 1, 0) : col + 2])
        if columns.field_under(heading) or one_of(heading.text, "min", "max") or not heading.cells:
            continue
        if "diameter" in heading.terms and "nail" not in heading.terms and terms(near) & {"bolt", "holes"}:
            found["bolt_hole_mm"] = col
        elif "bolt" in heading.terms or ("count" in terms(heading.cells[-1].text) and "diameter" in terms(near)):
            found["n_bolt_holes"] = col
    return found


def _read_rows(table: int, body: list[Cells], found: dict[str, int], facts: Facts, reading: Reading) -> None:
    rows = [BodyRow.of(cells) for cells in body]
    if found["width_min_mm"] != found["width_max_mm"]:
        numeric = sorted({col for name, col in found.items() if name != "flanges"})
        if len(rows) > 2:
            unshift(rows, numeric, [])
        mender = Mender(numeric, next(found[name] for name in (*READ, "width_min_mm") if name in found))
        rows = mender.mend(rows)
        reading.remarks += mender.loose
    numbers = {name: col for name, col in found.items() if name != "flanges"}
    for row in rows:
        side = columns.choice_in(row.fields[found["flanges"]].text, "flanges") if "flanges" in found else None
        reading.records.append(row.record("size_range", table, numbers, stated(**facts) | stated(flanges=side)))


SHAPE = Shape(NAME, read, order=12)
