"""The words, numbers and conditions of a catalogue in one language."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.design.standards import k_mod, symbols

SYMBOLS = {"fv": "F_v,Rk", "fax": "F_ax,Rk", "header_fv": "F_v,Rk,H", "header_fax": "F_ax,Rk,H"}
UNITS = {"joist_below": " mm", "lateral_at": " mm", "anchor_shear": " kN", "anchor_tension": " kN", "header": " mm"}
ALWAYS_STATED = ("timber", "service_class")
STATED_APART = ("fastener", "header_fastener", "duration", "gamma_m", "gamma_m_steel")


@cache
def _words() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Language:
    """Call it with the key of an entry of `words.toml`, and what goes into its braces."""

    code: str = "en"
    """One that `words.toml` lacks gets English words."""
    decimal: str = "."

    def __call__(self, name: str, *values: object) -> str:
        return self._pick(_words()["words"][name]).format(*values)

    def _pick(self, texts: list[str]) -> str:
        languages = _words()["languages"]
        return texts[languages.index(self.code) if self.code in languages else 0]

    def word(self, text: str) -> str:
        """A value in this language, if there is a word for it."""
        return self(text) if text in _words()["words"] else text

    def phrase(self, text: str) -> str:
        """A text from the warehouse, with those of its parts in this language that `words.toml` has."""
        for texts in _words()["phrases"].values():
            text = re.sub(rf"\b{re.escape(texts[0])}\b", self._pick(texts), text)
        return text

    def requirement(self, name: str, clause: str | None) -> str:
        """A condition of use, with its clause."""
        texts = _words()["requirements"].get(name)
        return (self._pick(texts) if texts else name.replace("_", " ")) + (
            f" ({self.phrase(clause)})" if clause else ""
        )

    def number(self, value: float, format: str = "g") -> str:
        """A number with this language's decimal mark."""
        return f"{value:{format}}".replace(".", self.decimal)

    def fastener(self, name: str) -> str:
        """`4.0x40 ARS` as `ring-shank nail 4.0x40`."""
        size, _, shank = name.partition(" ")
        return f"{self.word(shank)} {self.word(size).replace('.', self.decimal)}".strip()

    def issue(self, document: Mapping[str, Any]) -> str:
        """The ETA and its issue, and what speaks against relying on it."""
        eta, valid_until = document["eta"], document["valid_until"]
        parts = [
            self("issued", eta, document["issued"]) if document["issued"] else eta,
            not document["issued"] and document["issue"] and self("issue_number", "", document["issue"]).lstrip(", "),
            valid_until and valid_until < date.today() and self("expired", valid_until),
            document["later_issue"] and self("outdated", document["later_issue"]),
            document["superseded_by"] and self("superseded", document["superseded_by"].partition("@")[0]),
            document["origin"] != "pdf" and self("copy"),
        ]
        return "; ".join(part for part in parts if part)

    def conditions(self, conditions: Conditions, *, design: bool) -> list[str]:
        """The timber, the service class, all that is not the default, and for design values their factors."""
        defaults = Conditions().arguments()
        stated: list[str] = []
        for name, value in conditions.arguments().items():
            if name not in STATED_APART and (name in ALWAYS_STATED or value != defaults[name]):
                stated += self._condition(name, value)
        if design and not conditions.fire:
            factor = k_mod()[conditions.duration][conditions.service_class - 1]
            stated += [
                f"{self('duration')}: {self(conditions.duration)}",
                f"k_mod = {self.number(factor)}",
                f"γ_M = {self.number(conditions.gamma_m)} ({self('steel')}: {self.number(conditions.gamma_m_steel)})",
            ]
        return stated

    def _condition(self, name: str, value: Any) -> Iterator[str]:
        if isinstance(value, Mapping):
            yield from (f"{one} = {self.number(size)} {symbols()[one].unit}".strip() for one, size in value.items())
        elif name in SYMBOLS:
            yield f"{SYMBOLS[name]} = {self.number(value)} N"
        elif isinstance(value, bool):
            yield self.word(name)
        else:
            unit = " kg/m³" if name.endswith("timber") and not isinstance(value, str) else UNITS.get(name, "")
            yield f"{self.word(name)}: {self.word(value) if isinstance(value, str) else self.number(value)}{unit}"


def language_for(locale: str | None, decimal: str) -> Language:
    """The language of `de`, `de-CH` or `de_DE.UTF-8`."""
    return Language(re.split(r"[-_.]", (locale or "en").strip().lower())[0], decimal)
