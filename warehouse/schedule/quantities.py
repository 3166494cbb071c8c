"""The numbers of a schedule, with their units. One that could be read two ways is refused."""

import math
import re
from collections.abc import Iterable, Mapping
from datetime import date

from hangerdb.pipeline.errors import UsageError
from hangerdb.pipeline.numbers import parse_number
from hangerdb.warehouse.schedule.sheets import Cell

Units = Mapping[str, float]
"""The units that a quantity may be given in, each with its size in the unit that is computed with."""

KILONEWTON: Units = {"kn": 1, "n": 0.001, "dan": 0.01}
NEWTON: Units = {"n": 1, "kn": 1000, "dan": 10}
MILLIMETRE: Units = {"mm": 1, "cm": 10, "m": 1000}
DENSITY: Units = {"kg/m3": 1}
PLAIN: Units = {}
FORCES = frozenset({*KILONEWTON, "kg", "t", "lb", "lbs", "lbf", "kip", "kips", "kp", "mn", "knm"})
SPREAD_LOADS = frozenset({"kn/m", "kn/m2", "kpa", "dan/m", "dan/m2"})
_OTHER_UNITS = (
    "m2",
    "m3",
    "%",
    "°",
    "deg",
    "€",
    "£",
    "$",
    "eur",
    "gbp",
    "dkk",
    "sek",
    "nok",
    "chf",
    "pln",
    "kr",
    "days",
)
KNOWN_UNITS = frozenset({*FORCES, *SPREAD_LOADS, *MILLIMETRE, *DENSITY, *_OTHER_UNITS})

_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，", "0123456789.,")
_QUANTITY = re.compile(r"\+?(?P<digits>[-−–]?[0-9.,'’ ]*[0-9])(?:e(?P<power>[-+]?[0-9]{1,2}))? ?(?P<unit>[a-z/³]+3?)?")
_DECIMAL = re.compile(r"-?[0-9]+([.,])(?:[0-9]{1,2}|[0-9]{4,})(?: ?[a-zA-Z]+)?|-?0([.,])[0-9]+")


def unit_name(text: str) -> str:
    """A unit in the spelling of `Units`."""
    return re.sub(r"[\s^()\[\]]", "", text.casefold().replace("³", "3").replace("²", "2").replace("_", "/"))


def looks_like_quantity(cell: Cell) -> bool:
    """Whether the cell holds a number, bare or with a unit of force or length."""
    if not isinstance(cell, str):
        return not isinstance(cell, date)
    match = _QUANTITY.fullmatch(cell.casefold())
    return bool(match and (not match["unit"] or unit_name(match["unit"]) in KNOWN_UNITS))


def decimal_mark(cells: Iterable[Cell], delimiter: str | None) -> str | None:
    """The one decimal mark that the file is seen to use. Between commas, a file that shows none uses the point."""
    found = (_DECIMAL.fullmatch(cell) for cell in cells if isinstance(cell, str))
    marks = {match[1] or match[2] for match in found if match} or ({"."} if delimiter == "," else set())
    return marks.pop() if len(marks) == 1 else None


def quantity(cell: str | float | date, units: Units, unit: str | None, mark: str | None) -> float:
    """The cell's number in the unit that is computed with. `unit` is the column's, and the cell may name its own."""
    if isinstance(cell, date):
        raise UsageError(f"{cell:%Y-%m-%d} is a date: the spreadsheet may have taken a number for one")
    if isinstance(cell, str):
        match = _QUANTITY.fullmatch(cell.casefold().translate(_FULL_WIDTH))
        if match is None:
            raise UsageError(f"{cell!r} is not a number")
        own = match["unit"] and unit_name(match["unit"])
        if own and own not in units:
            raise UsageError(f"{cell!r}: the unit must be {' or '.join(units) or 'left out'}")
        unit = own or unit or next(iter(units), None)
        # Nobody gives newtons to three decimals, so there the file's decimal mark does not settle 12.500.
        in_doubt = unit in ("n", "dan") and mark is not None and mark in match["digits"]
        cell = _number(match["digits"], None if in_doubt else mark, match["power"])
    if not math.isfinite(cell):
        raise UsageError(f"{cell} is not a number")
    return float(f"{cell * units[unit]:.12g}") if unit else cell


def _number(digits: str, mark: str | None, power: str | None) -> float:
    number = parse_number(re.sub(r"^(?=[.,])", "0", digits))
    if number is None or number.stray:
        raise UsageError(f"{digits!r} is not a number")
    if power is not None:
        return number.value * 10.0 ** int(power)
    if number.grouped is None or (mark and mark in digits):
        return number.value
    if mark is None:
        raise UsageError(
            f"{digits!r} can be {number.value:g} or {number.grouped:g}: "
            f"write {digits}0 for the first, {number.grouped:g} for the second"
        )
    return number.grouped
