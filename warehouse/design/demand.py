"""What a connection asks of a hanger: a joist to fit and design loads to carry. Absurd ones are refused by name."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from hangerdb.pipeline.errors import UsageError

GREATEST_LOAD_KN = 1000
JOIST_WIDTHS_MM = (15, 500)
JOIST_HEIGHTS_MM = (40, 2500)
NAILINGS = {
    **dict.fromkeys(("full", "voll", "vollausnagelung", "total", "fuld"), "full"),
    **dict.fromkeys(("partial", "part", "teil", "teilausnagelung", "partiel", "delvis"), "partial"),
}

_LENGTH = r"(-?[0-9]+(?:[.,][0-9]+)?) ?(mm|cm)?"
_SECTION = re.compile(rf"(?:([1-6]) ?(?:[x×*/-]|no\.?) ?)??{_LENGTH} ?(?:[x×*/]|by) ?{_LENGTH}")


class _Size(NamedTuple):
    width_mm: float
    height_mm: float


class Joist(_Size):
    """The cross-section of a joist or header. A built-up one has several plies, and the width of them all."""

    plies: int = 1

    def __str__(self) -> str:
        return f"{f'{self.plies}/' if self.plies > 1 else ''}{self.width_mm / self.plies:g}x{self.height_mm:g}"


def joist_of(section: str | tuple[float, float]) -> Joist:
    """A joist from `45x195`, `6/20 cm`, `2/45x220` or a pair of millimetres."""
    return section_of("joist", section)


def section_of(member: str, section: str | tuple[float, float]) -> Joist:
    """The cross-section of the `joist` or `header`."""
    is_pair = isinstance(section, tuple | list) and not isinstance(section, Joist) and len(section) == 2
    text = "x".join(map(str, section)) if is_pair else str(section)
    match = _SECTION.fullmatch(" ".join(text.casefold().split()))
    if match is None:
        raise UsageError(
            f"{member} must be width x height in mm, such as 45x195, or 2/45x195 for two plies; not {section!r}"
        )
    plies, width, width_unit, height, height_unit = match.groups()
    ply = joist_length("width", _millimetres(width, width_unit or height_unit), member)
    found = Joist(
        joist_length("width", ply * int(plies or 1), member),
        joist_length("height", _millimetres(height, height_unit or width_unit), member),
    )
    found.plies = int(plies or 1)
    return found


def _millimetres(number: str, unit: str | None) -> float:
    return round(float(number.replace(",", ".")) * (10 if unit == "cm" else 1), 6)


def joist_length(side: str, length: float, member: str = "joist") -> float:
    """The member's `width` or `height`, if it can have it."""
    least, greatest = JOIST_WIDTHS_MM if side == "width" else JOIST_HEIGHTS_MM
    if not least <= length <= greatest:
        raise UsageError(f"{member} {side} must be {least} to {greatest} mm, not {length:g}")
    return length


def design_loads(loads: Mapping[str, Any]) -> dict[str, float]:
    """The loads in kN by direction, without the empty and zero ones. At least one is left."""
    found = {direction: design_load(direction, load) for direction, load in loads.items() if load is not None}
    if not any(found.values()):
        raise UsageError(f"{' or '.join(found or loads)} must be a design load above zero, in kN")
    return {direction: load for direction, load in found.items() if load}


def design_load(direction: str, value: Any) -> float:
    """One load in kN, which may be zero."""
    try:
        load = float(value)
    except (TypeError, ValueError):
        load = float("nan")
    if load != load or isinstance(value, bool):
        raise UsageError(f"{direction} must be a number of kN, not {value!r}")
    if load < 0:
        advice = "; a load that lifts belongs under up" if direction == "down" else "; give its size without a sign"
        raise UsageError(f"{direction} must not be negative, as {load:g} is{advice}")
    if load > GREATEST_LOAD_KN:
        raise UsageError(f"{direction} must be at most {GREATEST_LOAD_KN} kN, not {load:g}. Is it in N?")
    return load


def nailing_of(word: str) -> str:
    """`full` or `partial`, from any of the words for them."""
    if nailing := NAILINGS.get(str(word).casefold().removesuffix("nailing").strip()):
        return nailing
    raise UsageError(f"nailing must be full or partial, not {word!r}")
