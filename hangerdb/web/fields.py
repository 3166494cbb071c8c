"""The fields of the forms: what each is called, and how its text is read."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any, Literal, NamedTuple

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design import ConditionArguments
from hangerdb.warehouse.design.conditions import FIXINGS, STEELS, checked, number
from hangerdb.warehouse.design.demand import design_load, joist_of, nailing_of
from hangerdb.warehouse.design.standards import DIRECTIONS, k_mod, symbols, timbers
from hangerdb.warehouse.names.lookup import flange_side

CONDITIONS = tuple(ConditionArguments.__annotations__)
CONNECTION = ("joist", *DIRECTIONS, *CONDITIONS)
NARROWING = ("width", "height", "blank", "flanges", "variant", "eta", "as_of")
"""What tells one hanger of a name from another."""
MEASURED = {f"measured_{name}": name for name, symbol in symbols().items() if symbol.limits}
"""The field of each input that an ETA may leave open, and its symbol."""
LENGTHS_MM = (1, 5000)
_DURATIONS = ("medium", *(name for name in k_mod() if name != "medium"))
_FASTENERS = ("4.0x35", "4.0x40", "4.0x50", "4.0x60", "CNA4.0x40", "CNA4.0x50", "3.75x30 ST")


class Field(NamedTuple):
    """One input. The first option of a choice is its default; the options of a text are only suggestions."""

    label: str
    kind: Literal["text", "number", "choice", "tick"] = "text"
    hint: str = ""
    options: tuple[str, ...] = ()
    wide: bool = False


def _asked(name: str) -> Field:
    symbol = symbols()[name]
    if either := re.fullmatch(r"1 if (.*), 0 if .*", symbol.description):
        return Field(either[1].capitalize(), "choice", options=("not known", "yes", "no"), wide=True)
    words = symbol.description[:1].upper() + symbol.description[1:]
    return Field(f"{words} ({name})" + (f", {symbol.unit}" if symbol.unit else ""), "number", wide=True)


FIELDS = {
    "joist": Field("Joist, mm", hint="b x h"),
    "header": Field("Header, mm", hint="b x h, if known"),
    "down": Field("Down, kN", "number"),
    "up": Field("Up, kN", "number"),
    "lateral": Field("Lateral, kN", "number"),
    "axial": Field("Axial, kN", "number"),
    "timber": Field("Timber", hint="C24", options=tuple(timbers())),
    "duration": Field("Load duration", "choice", options=_DURATIONS),
    "service_class": Field("Service class", "choice", options=("1", "2", "3")),
    "support": Field("Fixed to", "choice", options=("timber", "concrete", "steel")),
    "header_timber": Field("Header timber", hint="as the joist", options=tuple(timbers())),
    "joist_below": Field("Joist top below header top, mm", "number", "0: tops level", wide=True),
    "lateral_at": Field("Lateral load above the seat, mm", "number", "at the top of the joist", wide=True),
    "bolts": Field("Bolts or anchors", hint="the fewest allowed, or such as 4xM10", wide=True),
    "anchor_shear": Field("One anchor: shear R_{d}, kN", "number"),
    "anchor_tension": Field("One anchor: tension R_{d}, kN", "number"),
    "fastener": Field("Nail or screw", hint="one that fits", options=_FASTENERS),
    "header_fastener": Field("In the header", hint="the same", options=_FASTENERS),
    "fv": Field("Declared F_{v,Rk}, N", "number"),
    "fax": Field("Declared F_{ax,Rk}, N", "number"),
    "header_fv": Field("Header F_{v,Rk}, N", "number"),
    "header_fax": Field("Header F_{ax,Rk}, N", "number"),
    "gamma_m": Field("γ_{M} of timber", "number", "1.3"),
    "gamma_m_steel": Field("γ_{M} of steel", "number", "1.25"),
    "steel": Field("Steel", "choice", options=STEELS),
    "fixing": Field("Straps", "choice", options=FIXINGS),
    "underslung": Field("Underslung", "tick"),
    "fire": Field("Fire R30", "tick"),
    "settings": Field("Other inputs, by symbol", hint="such as z_max=110", wide=True),
    "manufacturer": Field("Maker", "choice", options=("any",)),
    "nailing": Field("Nailing", "choice", options=("any", "full", "partial")),
    "flanges": Field("Flanges", "choice", options=("any", "external", "internal")),
    "include_flagged": Field("Also flagged", "tick"),
    "all": Field("All that pass", "tick"),
    "name": Field("Name or article number", hint="such as SBG80/120", wide=True),
    "width": Field("Width, mm", "number"),
    "height": Field("Height, mm", "number"),
    "blank": Field("Blank, mm", "number"),
    "variant": Field("Variant", hint="such as model 2"),
    "eta": Field("ETA", hint="such as 06/0270"),
    "as_of": Field("Issue in force on", hint="YYYY-MM-DD"),
    "choose": Field("Choose a hanger for rows that name none", "tick", wide=True),
    "ignore": Field("Columns to pass over", hint="headings, with ; between them", wide=True),
    "project": Field("Project", wide=True),
    "author": Field("Author", wide=True),
    **{field: _asked(name) for field, name in MEASURED.items()},
}


def read(name: str, text: str) -> Any:
    """The value of a field, or a UsageError."""
    if name in DIRECTIONS:
        return design_load(name, text.replace(",", ".").casefold().removesuffix("kn"))
    if name in CONDITIONS:
        return checked(name, text)
    if name in MEASURED:
        text = {"yes": "1", "no": "0"}.get(text, text) if FIELDS[name].kind == "choice" else text
        return checked("settings", {MEASURED[name]: text.removesuffix(symbols()[MEASURED[name]].unit)})[MEASURED[name]]
    return _READERS.get(name, str)(text)


def _length(name: str, text: str) -> float:
    return number(name, text.removesuffix("mm"), LENGTHS_MM, "mm")


def _yes_or_no(name: str, text: str) -> bool:
    if text.casefold() not in ("yes", "true", "1", "on", "no", "false", "0", "off"):
        raise UsageError(f"{name} must be yes or no, not {text!r}")
    return text.casefold() in ("yes", "true", "1", "on")


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise UsageError(f"the date must be written as 2015-06-30, not {text!r}") from None


_READERS: dict[str, Callable[[str], Any]] = {
    "joist": joist_of,
    "nailing": nailing_of,
    "flanges": flange_side,
    "as_of": _date,
    "ignore": lambda text: [heading.strip() for heading in text.split(";") if heading.strip()],
    **{name: partial(_length, name) for name in ("width", "height", "blank")},
    **{name: partial(_yes_or_no, name) for name in ("include_flagged", "all", "choose")},
}
