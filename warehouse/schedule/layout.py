"""The columns of one table. Where a heading can mean two things, the values below it decide."""

import re
from collections.abc import Collection, Sequence

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.warehouse.schedule.columns import LOAD_PARTS, LOADS, MAY_HOLD_A_LOAD, NAMES, UNITS, Column, column
from hangerdb.warehouse.schedule.headings import split_unit, terms_of
from hangerdb.warehouse.schedule.quantities import FORCES, MILLIMETRE, unit_name
from hangerdb.warehouse.schedule.sheets import Line, text_of
from hangerdb.warehouse.schedule.vocabulary import key, value_of

_MARK = re.compile(r"[A-Za-z]{0,2}[-. ]?\d{1,3}(?:\.\d+)?[a-z]?")
_DESIGN = {"design", "design_load"}
_EVERYDAY = ("side", "service", "section", "set")
"""Headings that name a field only above numbers: `Side` may hold left and right."""


def columns(names: Sequence[str], body: Sequence[Line], ignore: Collection[str], where: str) -> list[Column]:
    """The columns under a header. One that cannot be used as a whole is an error, which begins with `where`."""
    found = [Column(name, kind="ignored") if is_named(name, ignore) else column(name) for name in names]
    rows = [line.cells for line in body if sum(cell != "" for cell in line.cells) > 1]
    texts = [{text_of(row[index]) for row in rows if index < len(row)} - {""} for index in range(len(names))]
    found = [_by_values(one, own, found) for one, own in zip(found, texts, strict=True)]
    if found[0] == Column(names[0]) and _counts_rows([text_of(row[0]) for row in rows if row[0] != ""]):
        found[0] = Column(names[0], kind="labels")
    found = _one_for_each_field(_with_one_hanger(found, texts), where)
    for one in found:
        allowed = UNITS.get(one.field or "", MILLIMETRE)
        if one.unit and one.unit not in allowed:
            units = " or ".join(allowed) or "left out"
            raise HangerdbError(f"{where}: column {one.heading!r}: the unit must be {units}")
    if not any(one.field in LOADS for one in found):
        likely = " or ".join(repr(one.heading) for one in found if one.doubt == MAY_HOLD_A_LOAD and _may_be_design(one))
        raise HangerdbError(
            f"{where}: a schedule needs the column hanger and one of {', '.join(DIRECTIONS)} (design loads in kN). "
            f"It has: {', '.join(filter(None, names))}"
            + (f". If {likely} is a design load, name it by its direction" if likely else "")
        )
    return found


def _may_be_design(one: Column) -> bool:
    return not {"characteristic", "dead", "imposed"}.intersection(terms_of(one.heading))


def is_named(heading: str, names: Collection[str]) -> bool:
    """Whether one of the names is this heading, with or without its unit."""
    return any(key(name) in (key(heading), key(split_unit(heading)[0])) for name in names)


def _by_values(one: Column, texts: set[str], others: Sequence[Column]) -> Column:
    if one.field and key(one.heading) in _EVERYDAY and texts and not any(re.search(r"\d", text) for text in texts):
        return Column(one.heading)
    # Beside a load that calls itself a design load, SLS is its characteristic value and R_d its resistance.
    is_design = any(_DESIGN.intersection(terms_of(other.heading)) for other in others if other.field in LOADS)
    if one.field == "unfactored" and not is_design:
        return Column(one.heading, doubt=MAY_HOLD_A_LOAD)
    if one.doubt and is_design and set(terms_of(split_unit(one.heading)[0])) - {"symbol", "vertical"} == {"rd"}:
        return Column(one.heading, kind="capacities", is_figure=True)
    if not one.field and "unit" in terms_of(one.heading) and any(unit_name(text) in FORCES for text in texts):
        return Column(one.heading, "unit")
    fields = {other.field for other in others}
    if texts and not one.unit and (one.field in ("product", "load") or one.kind == "cases"):
        for field in ("direction", "duration") if "load" in fields else ("duration",):
            if field not in fields and all(value_of(field, text) for text in texts):
                return Column(one.heading, field)
    return one


def _counts_rows(texts: Sequence[str]) -> bool:
    """Whether the cells are 1, 2, 3 and so on, as in the first column of many tables."""
    return any(list(texts) == [str(first + index) for index in range(len(texts))] for first in (0, 1))


def _with_one_hanger(found: list[Column], texts: Sequence[set[str]]) -> list[Column]:
    """A `type` or `article` is the hanger, unless another column is. One that holds only marks, as H1, is the id."""
    named = [index for index, one in enumerate(found) if one.field in NAMES]
    marks = [index for index in named if texts[index] and all(map(_MARK.fullmatch, texts[index]))]
    names = [index for index in named if index not in marks]
    first = min(
        names or [index for index in marks if found[index].field != "hanger_or_id"],
        key=lambda index: (NAMES.index(found[index].field or ""), len(terms_of(found[index].heading))),
        default=None,
    )
    result = list(found)
    for index in named:
        heading, field, unit = found[index].heading, found[index].field, found[index].unit
        if index == first:
            result[index] = Column(heading, "hanger", unit)
        elif field == "hanger_or_id" or (field == "hanger" and index in marks):
            result[index] = Column(heading, "id")
        elif field == "product" or "size" not in terms_of(heading):
            result[index] = Column(heading, kind="labels")
        else:
            result[index] = Column(heading, "hanger_size")
    return result


def _one_for_each_field(found: list[Column], where: str) -> list[Column]:
    """Of two labels the first is read. Two columns of words may give one field, and must then agree in each row."""
    seen: dict[str, Column] = {}
    result = []
    for one in found:
        if one.field in seen:
            if one.field in ("id", "quantity", "manufacturer"):
                one = Column(one.heading, kind="labels")
            elif one.field in LOAD_PARTS:
                one = Column(one.heading, doubt=MAY_HOLD_A_LOAD)
            elif one.field in UNITS:
                raise HangerdbError(
                    f"{where}: the columns {seen[one.field].heading!r} and {one.heading!r} both give {one.field}. "
                    "Remove one, or name it with --ignore."
                )
        elif one.field:
            seen[one.field] = one
        result.append(one)
    return result
