"""What a person answers to a finding, and the value that it gives each cell."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from math import isclose, isfinite, log10
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.pipeline.numbers import is_empty, number, parse_number, show
from hangerdb.pipeline.profile.amendments import AS_PRINTED
from hangerdb.warehouse.review.values import Doubted, plain

Answer = str | float
"""A value, `AS_PRINTED` or `AS_SUGGESTED`."""

AS_SUGGESTED = "as suggested"
WORDS = {
    AS_PRINTED: ("wie gedruckt", "wie abgedruckt", "som trykt", "som tryckt", "comme imprimé", "zoals gedrukt"),
    AS_SUGGESTED: ("wie vorgeschlagen", "som foreslået", "som föreslaget", "comme proposé", "zoals voorgesteld"),
}
UNITS: dict[str, dict[str, float]] = {
    "kn": {"kn": 1, "n": 0.001},
    "n": {"n": 1, "kn": 1000},
    "mm": {"mm": 1},
    "m3": {"kg/m3": 1, "kg/m³": 1},
}
"""By the end of a column's name: the units that an answer may state."""
NEAR = 20
"""Of two readings of a number, the one within this factor of the printed value is meant."""
SLIP = 8
"""An answer this many times the printed value is likely to have lost its decimal mark."""

_WITH_UNIT = re.compile(r"([-+\d][\d.,'’\s]*?)\s*(kn|n|mm|kg/m[3³])?", re.IGNORECASE)


def understood(answer: Answer) -> Answer:
    """The answer, with the many spellings of "as printed" and "as suggested" made one."""
    if not isinstance(answer, str):
        return float(answer)
    letters = _letters(answer)
    meant = (word for word, others in WORDS.items() if letters in map(_letters, (word, *others)))
    return next(meant, " ".join(answer.split()))


def values_for(answer: Answer, cells: Sequence[Doubted]) -> list[tuple[Doubted, Any]]:
    """What each cell is to hold. Raises UsageError if the answer does not fit them."""
    if answer == AS_PRINTED:
        if ambiguous := next((cell for cell in cells if "ambiguous_number" in cell.doubts), None):
            raise UsageError(f'"{ambiguous.printed}" can be read as two numbers. Answer with the value.')
        return [(cell, AS_PRINTED) for cell in cells]
    if answer == AS_SUGGESTED:
        suggested = [(cell, _suggested(cell)) for cell in cells if cell.suggestion is not None]
        if not suggested:
            raise UsageError('It has no suggestion. Answer with a value, or "as printed".')
        return suggested
    if why := why_no_value(cells):
        raise UsageError(why)
    values = ((cell, _value(answer, cell)) for cell in cells)
    return [(cell, AS_PRINTED if _is_unchanged(cell, value) else value) for cell, value in values]


def why_no_value(cells: Sequence[Doubted]) -> str | None:
    """One value can stand only for cells that are wrong in the same way."""
    first = cells[0]
    are_alike = len({(show(cell.printed), show(cell.suggestion)) for cell in cells}) == 1
    if are_alike and (len(cells) == 1 or first.suggestion is not None or not is_empty(show(first.printed or ""))):
        return None
    fields = list(dict.fromkeys(cell.column.name for cell in cells))
    if len(fields) == len(cells):
        return f"It concerns {', '.join(fields)}. Name the one that the value is for, with --field."
    if len({cell.finding["key"] for cell in cells}) == 1:
        return f"It doubts {len(cells)} cells together, and one value does not fit them all."
    return (
        f"It stands for {len(cells)} cells, and one value does not fit them all."
        " `hangerdb findings --each` gives the key of each cell."
    )


def why_unlikely(cell: Doubted, value: Any) -> str | None:
    """A spreadsheet makes 125 of a typed 12.5, and a maker may write a remark where a name belongs."""
    if value == AS_PRINTED or cell.column.choices:
        return None
    known = [show(each) for each in (cell.used, cell.suggestion, cell.printed) if each not in (None, "")]
    if isinstance(value, str):
        is_alike = any(SequenceMatcher(None, value.casefold(), text.casefold()).ratio() >= 0.5 for text in known)
        return None if is_alike else f'"{value}" does not look like a value for {cell.column.name}.'
    greatest = max(_references(cell), default=None)
    if greatest and value > SLIP * greatest:
        return f"{show(value)} is {value / greatest:.0f} times {show(greatest)}: it may have lost its decimal mark."
    return None


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _is_unchanged(cell: Doubted, value: Any) -> bool:
    return value == cell.used and not cell.is_mended and "ambiguous_number" not in cell.doubts


def _suggested(cell: Doubted) -> Any:
    if not cell.is_number:
        return show(plain(cell.suggestion))
    if (value := number(show(cell.suggestion))) is None:
        raise UsageError(f'The suggestion "{cell.suggestion}" is not one number. Answer with a value.')
    return value


def _value(answer: Answer, cell: Doubted) -> Any:
    column, text = cell.column, show(answer)
    if not text:
        raise UsageError("The value is empty.")
    if column.choices:
        if text.casefold() not in column.choices:
            raise UsageError(f'"{text}" is no value for {column.name}. Choose from: {", ".join(column.choices)}.')
        return text.casefold()
    if not cell.is_number:
        return text
    value = _number(answer, cell)
    if column.type == "INTEGER" and not value.is_integer():
        raise UsageError(f"{column.name} is a count, and {text} is not a whole number.")
    low, high = column.limits or (0, 1e9)
    if not low <= value <= high:
        raise UsageError(f"{column.name} must be between {show(float(low))} and {show(float(high))}, not {text}.")
    return value


def _number(answer: Answer, cell: Doubted) -> float:
    """In the column's unit. `1,234` can be two numbers, and so can any number if the table prints another unit."""
    name, stated = cell.column.name, _WITH_UNIT.fullmatch(show(answer))
    parsed = parse_number(stated[1].removeprefix("+")) if stated else None
    if isinstance(answer, float) and isfinite(answer):
        figures, unit = [answer], None
    elif stated and parsed and not parsed.stray:
        figures, unit = [each for each in (parsed.value, parsed.grouped) if each is not None], stated[2]
    else:
        raise UsageError(f'"{show(answer)}" is not understood. Answer with one number, "as printed" or "as suggested".')
    units = UNITS.get(name.rpartition("_")[2], {})
    if unit and unit.casefold() not in units:
        raise UsageError(f"{name} is not measured in {unit}.")
    scales = {units[unit.casefold()]} if unit else {1, _scale(cell)}
    readings = sorted({round(figure * scale, 9) for figure in figures for scale in scales})
    near = [each for each in readings if any(known / NEAR < each < known * NEAR for known in _references(cell))]
    if len(readings) > 1 and len(near) != 1:
        advice = "Write it with its unit." if len(scales) > 1 else "Leave out the mark, or add a 0 after the decimals."
        raise UsageError(f"{show(answer)} can be {' or '.join(map(show, readings))}. {advice}")
    return float(near[0] if len(readings) > 1 else readings[0])


def _scale(cell: Doubted) -> float:
    """The power of ten between the table's unit and the column's."""
    printed = parse_number(show(cell.printed))
    if cell.is_mended or not (printed and printed.value > 0 and cell.used and cell.used > 0) or printed.grouped:
        return 1
    power = log10(cell.used / printed.value)
    return 10.0 ** round(power) if isclose(power, round(power), abs_tol=1e-9) else 1


def _references(cell: Doubted) -> list[float]:
    known = (number(show(each)) for each in (cell.used, cell.suggestion) if each is not None)
    return [each for each in known if each and each > 0]
