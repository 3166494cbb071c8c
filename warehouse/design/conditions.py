"""The conditions of a calculation: timber, fasteners, loading and factors. Absurd ones are refused by name."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from functools import cached_property
from typing import Any, TypedDict

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design.demand import section_of
from hangerdb.warehouse.design.standards import k_mod, symbols, timbers

DENSITIES = (200, 1200)
DECLARED_N = (50, 20_000)
STEELS = ("galvanised", "z350", "stainless")
FIXINGS = ("face_fix", "wrap_over")
SUPPORTS = ("timber", "concrete", "steel")
LIMITS = {
    "joist_below": ((-2500, 2500), "mm"),
    "lateral_at": ((0, 2500), "mm"),
    "anchor_shear": ((0.1, 300), "kN"),
    "anchor_tension": ((0.1, 300), "kN"),
}
SHANKS = {
    **dict.fromkeys(("ars", "ring", "ring shank", "threaded", "anchor"), "ARS"),
    **dict.fromkeys(("st", "square twist", "twist"), "ST"),
    **dict.fromkeys(("ss", "smooth", "round"), "SS"),
    **dict.fromkeys(("screw", "csa", "sds"), "screw"),
}
_FASTENER = re.compile(r"([a-z ]*?) ?ø?(\d(?:\.\d+)?) ?[x×*/] ?(\d{2,3})(?: ?mm)? ?([a-z ]*)")
_DURATION_LETTERS = {name[0]: name for name in ("permanent", "long", "medium", "short", "instantaneous")}

Settings = Mapping[str, float | str] | Iterable[str]
"""Values by symbol, or texts such as `z_max=110`."""


class ConditionArguments(TypedDict, total=False):
    """The fields of Conditions, as keyword arguments."""

    timber: str | float
    header_timber: str | float | None
    fastener: str | None
    header_fastener: str | None
    fv: float | None
    fax: float | None
    header_fv: float | None
    header_fax: float | None
    service_class: int
    duration: str
    gamma_m: float
    gamma_m_steel: float
    steel: str
    bolts: str | None
    fixing: str
    underslung: bool
    fire: bool
    settings: Settings
    header: str | tuple[float, float] | None
    joist_below: float | None
    lateral_at: float | None
    support: str | None
    anchor_shear: float | None
    anchor_tension: float | None


@dataclass(frozen=True)
class Conditions:
    """All that a capacity depends on besides the hanger and its nailing. Spellings are brought to one form."""

    timber: str | float = "C24"
    """A class of EN 338 or EN 14080, or a characteristic density in kg/m³."""
    header_timber: str | float | None = None
    fastener: str | None = None
    """None: one that the ETA allows and that fits the joist."""
    header_fastener: str | None = None
    fv: float | None = None
    """Declared characteristic capacities of one fastener, in N."""
    fax: float | None = None
    header_fv: float | None = None
    header_fax: float | None = None
    service_class: int = 1
    duration: str = "medium"
    gamma_m: float = 1.3
    gamma_m_steel: float = 1.25
    steel: str = "galvanised"
    bolts: str | None = None
    """Such as `4xM10`, for a hanger on concrete or steel."""
    fixing: str = "face_fix"
    underslung: bool = False
    fire: bool = False
    settings: Settings = field(default_factory=dict, hash=False)
    """What the ETA leaves to the designer, by symbol."""
    header: str | tuple[float, float] | None = None
    """Its cross-section, such as `90x220`."""
    joist_below: float | None = None
    """How far the top of the joist lies below the top of the header, in mm. None: they are level."""
    lateral_at: float | None = None
    """Height of the lateral load above the seat, in mm. None: the top of the joist, or else of the hanger."""
    support: str | None = None
    """timber, concrete or steel. None: timber, unless bolts are named."""
    anchor_shear: float | None = None
    """Design resistances of one bolt or anchor, in kN."""
    anchor_tension: float | None = None

    def __post_init__(self) -> None:
        for name, value in self.arguments().items():
            if value is not None:
                object.__setattr__(self, name, checked(name, value))
        for prefix in ("", "header_"):
            declared = {name: getattr(self, prefix + name) for name in ("fv", "fax")}
            falls_back = getattr(self, f"{prefix}fastener") or (prefix and (self.fastener or self.fv))
            if sum(value is None for value in declared.values()) == 1 and not falls_back:
                raise UsageError(f"{prefix}fv and {prefix}fax go together, unless {prefix}fastener names the fastener")
        if self.bolts and self.support == "timber":
            raise UsageError("bolts are for a support of concrete or steel; no ETA covers them in a timber header")
        if self.is_bolted and self.header:
            raise UsageError("header is the size of a timber header, and this hanger is bolted to concrete or steel")
        if not self.is_bolted and (self.anchor_shear or self.anchor_tension):
            raise UsageError("the resistances of anchors need a support of concrete or steel, or bolts")

    @property
    def is_bolted(self) -> bool:
        """Whether the hanger is bolted to concrete or steel."""
        return bool(self.bolts) or self.support in SUPPORTS[1:]

    def arguments(self) -> dict[str, Any]:
        """The fields by name."""
        return {one.name: getattr(self, one.name) for one in fields(self)}

    @cached_property
    def columns(self) -> dict[str, Any]:
        """The conditions as columns of `design.cases`, without its NULLs."""
        found = {
            f"{name}_{LIMITS[name][1].lower()}" if name in LIMITS else name: value
            for name, value in self.arguments().items()
            if name != "header" and value is not None
        }
        if self.header:
            size = section_of("header", self.header)
            found |= {"header_width_mm": size.width_mm, "header_height_mm": size.height_mm, "header_plies": size.plies}
        return found

    def describe(self) -> str:
        """The conditions in one line, defaults included."""
        settings = dict(self.settings) if isinstance(self.settings, Mapping) else {}
        declared = {"F_v": self.fv, "F_ax": self.fax, "F_v,H": self.header_fv, "F_ax,H": self.header_fax}
        parts = [
            f"timber {_timber_text(self.timber)}",
            self.header and f"header {self.header}",
            self.joist_below and f"top of the joist {self.joist_below:g} mm below the header's",
            self.lateral_at is not None and f"lateral load {self.lateral_at:g} mm above the seat",
            self.header_timber and f"header {_timber_text(self.header_timber)}",
            self.fastener and f"fastener {self.fastener}",
            self.header_fastener and f"header fastener {self.header_fastener}",
            *(f"{name} = {value:g} N" for name, value in declared.items() if value),
            self.support in SUPPORTS[1:] and f"on {self.support}",
            self.bolts and f"bolts {self.bolts}",
            self.anchor_shear and f"design resistance of one anchor in shear {self.anchor_shear:g} kN",
            self.anchor_tension and f"design resistance of one anchor in tension {self.anchor_tension:g} kN",
            self.fixing != FIXINGS[0] and self.fixing.replace("_", " "),
            self.underslung and "underslung",
            self.steel != STEELS[0] and f"{self.steel} steel",
            f"service class {self.service_class}",
            "fire R30, γ_M,fi = 1" if self.fire else self._factors(),
            *(f"{name} = {value:g} {symbols()[name].unit}".strip() for name, value in settings.items()),
        ]
        return ", ".join(str(part) for part in parts if part)

    def _factors(self) -> str:
        duration = self.duration + (" term" if self.duration in ("long", "medium", "short") else "")
        factor = k_mod()[self.duration][self.service_class - 1]
        return f"{duration} (k_mod = {factor:g}), γ_M = {self.gamma_m:g} (steel {self.gamma_m_steel:g})"


def _timber_text(timber: str | float) -> str:
    return timber if isinstance(timber, str) else f"{timber:g} kg/m³"


def checked(name: str, value: Any) -> Any:
    """One field of Conditions in its usual form."""
    if name in LIMITS:
        return number(name, value, *LIMITS[name])
    match name.removeprefix("header_"):
        case "header":
            return str(section_of(name, value))
        case "support":
            return _one_of(name, str(value).strip().casefold().replace("wood", "timber"), SUPPORTS)
        case "timber":
            return _timber(name, value)
        case "fastener":
            return _fastener(name, value)
        case "fv" | "fax":
            return number(name, value, DECLARED_N, "N")
        case "service_class":
            return int(_one_of(name, str(value).removesuffix(".0"), ("1", "2", "3")))
        case "duration":
            word = re.sub(r"[ _-]?term$", "", str(value).strip().casefold())
            return _one_of(name, _DURATION_LETTERS.get(word, word), tuple(k_mod()))
        case "gamma_m" | "gamma_m_steel":
            return number(name, value, (1, 3), "")
        case "steel" | "fixing":
            word = re.sub(r"[ -]", "_", str(value).strip().casefold()).replace("ized", "ised")
            return _one_of(name, word, STEELS if name == "steel" else FIXINGS)
        case "underslung" | "fire":
            word = str(value).strip().casefold()
            return _one_of(name, word, ("yes", "no", "true", "false", "1", "0")) in ("yes", "true", "1")
        case _:
            return _bolts(value) if name == "bolts" else _settings(value)


def number(name: str, value: Any, limits: tuple[float, float], unit: str) -> float:
    """A number within limits, from a number or a text with a decimal point or comma."""
    try:
        found = float(str(value).replace(",", "."))
    except ValueError:
        raise UsageError(f"{name} must be a number, not {value!r}") from None
    if not limits[0] <= found <= limits[1]:
        hint = ". Is it in kN?" if unit == "N" and limits[0] <= found * 1000 <= limits[1] else ""
        raise UsageError(f"{name} must be {limits[0]:g} to {f'{limits[1]:.10g} {unit}'.strip()}, not {found:g}{hint}")
    return found


def _one_of(name: str, word: str, known: tuple[str, ...]) -> str:
    if word not in known:
        raise UsageError(f"{name} must be {', '.join(known[:-1])} or {known[-1]}, not {word!r}")
    return word


def _timber(name: str, value: Any) -> str | float:
    text = re.sub(r"\s|kg/m[3³]", "", str(value).casefold())
    if re.fullmatch(r"-?[\d.,]+", text):
        return number(f"{name}, as a density,", text, DENSITIES, "kg/m³")
    known = {timber.casefold(): timber for timber in timbers()}
    if text not in known:
        close = [known[other] for other in known if other[:-1] == text] or list(known.values())
        raise UsageError(f"{name} must be a density in kg/m³ or one of {', '.join(close)}; not {value!r}")
    return known[text]


def _fastener(name: str, value: Any) -> str:
    found = _FASTENER.fullmatch(" ".join(str(value).casefold().replace(",", ".").split()))
    words = [word for word in (found[1], found[4]) if word and word != "nail"] if found else []
    shanks = {SHANKS.get(word) for word in words if word not in ("cna", "n")}
    if not found or None in shanks or len(shanks) > 1 or not (2 <= float(found[2]) <= 8 and int(found[3]) >= 20):
        examples = "4.0x50, CNA4.0x50, 3.75x30 ST, 4.0x90 smooth or 5.0x40 screw"
        raise UsageError(f"{name} must be diameter x length in mm, such as {examples}; not {value!r}")
    return f"{'CNA' if 'cna' in words else ''}{float(found[2])}x{int(found[3])} {next(iter(shanks), '')}".strip()


def _bolts(value: Any) -> str:
    found = re.fullmatch(r"(\d{1,2}) ?[x×*]? ?[mø] ?(\d{1,2})", str(value).strip().casefold())
    if not found or int(found[1]) % 2 or not int(found[1]) or not int(found[2]):
        raise UsageError(f"bolts must be an even number and a size, such as 4xM10, not {value!r}")
    return f"{int(found[1])}xM{int(found[2])}"


def _settings(given: Settings) -> dict[str, float]:
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        texts = [given] if isinstance(given, str) else given
        parts = [
            part for text in texts for part in re.split(r"[;\s]+|(?<=\d),\s*(?=[A-Za-z]\S*=)", _tight(text)) if part
        ]
        if wrong := [part for part in parts if "=" not in part]:
            raise UsageError(f"set takes name=value, such as z_max=110, not {wrong[0]!r}")
        pairs = [(name, value.rstrip(",")) for name, _, value in (part.partition("=") for part in parts)]
    settable = {symbol: symbol.limits for symbol in symbols().values() if symbol.limits}
    found: dict[str, float] = {}
    for name, value in pairs:
        meant = {symbol: limits for symbol, limits in settable.items() if symbol.is_called(name)}
        if not meant:
            known = [symbol.symbol for symbol in settable]
            close = get_close_matches(name, known)
            advice = f"Did you mean {', '.join(close)}?" if close else f"It takes {', '.join(known)}."
            raise UsageError(f"set has no input {name!r}. {advice}")
        found |= {symbol.symbol: number(name, value, limits, symbol.unit) for symbol, limits in meant.items()}
    return found


def _tight(text: str) -> str:
    return re.sub(r"\s*=\s*", "=", text)
