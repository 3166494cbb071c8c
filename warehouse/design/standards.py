"""The timber classes, k_mod and the symbols of the formulas, from the TOML files beside this one."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

DIRECTIONS = ("down", "up", "lateral", "axial")


class Timber(NamedTuple):
    """A strength class."""

    timber: str
    density_kg_m3: float
    f_c90k_mpa: float
    standard: str


class Symbol(NamedTuple):
    """An input of the formulas. Only one with limits can be set."""

    symbol: str
    unit: str
    description: str
    limits: tuple[float, float] | None
    other_names: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.symbol}: {self.description}" + (f", {self.unit}" if self.unit else "")

    def is_called(self, name: str) -> bool:
        """Whether `I_p,H`, `ipH` or `e_H_mm` names it."""
        own = {_letters(text) for text in (self.symbol, *self.other_names)}
        return _letters(name) in own | {text + _letters(self.unit) for text in own}


def _letters(name: str) -> str:
    return re.sub(r"[\W_²]", "", name.replace("*", "star")).casefold()


@cache
def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


@cache
def timbers() -> dict[str, Timber]:
    """The strength classes by name."""
    by_standard = _read("standards.toml")["timber"].items()
    return {name: Timber(name, row[0], row[1], source) for source, rows in by_standard for name, row in rows.items()}


def k_mod() -> dict[str, list[float]]:
    """By load duration, for service classes 1 to 3."""
    return dict(_read("standards.toml")["k_mod"])


@cache
def symbols() -> dict[str, Symbol]:
    """The symbols by name."""
    return {
        name: Symbol(name, row[0], row[1], (row[2], row[3]) if row[2:] else None, tuple(row[4:]))
        for name, row in _read("symbols.toml").items()
    }
