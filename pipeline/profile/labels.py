"""A profile's `[labels]`: what a label in the ETA's tables means."""

import re

MEANINGS: dict[str, tuple[str, ...]] = {
    "quantity": (
        *("capacity", "model", "article", "width", "height", "blank", "thickness", "density"),
        *("n_H", "n_J", "k_H1", "k_H2", "e_1", "e_2", "e_J0", "n_Jef", "direction", "nailing", "fastener", "timber"),
    ),
    "direction": ("down", "up", "lateral", "axial"),
    "nailing": ("full", "partial"),
    "flanges": ("external", "internal"),
    "kind of value": ("characteristic", "design value"),
    "load duration": ("permanent", "long term", "medium term", "short term", "instantaneous"),
    "support": ("bolted",),
    "end of a range": ("min", "max"),
    "unit": ("kN", "N", "daN", "mm", "cm"),
    "not needed": ("ignore",),
}
"""The words of a meaning, by what they say. A timber class (C24) and a fastener (4.0x50, 5.0x40 screw) count too."""

_WORDS = {word.casefold() for words in MEANINGS.values() for word in words}
_TIMBER_OR_FASTENER = re.compile(r"[CD]\d\d|GL\d\d[hc]|LVL|\d\d?(?:\.\d\d?)?x\d{2,3}(?: (?:ST|SS|ARS|screw))?")


def check_meaning(meaning: str) -> str:
    """The meaning, such as `capacity, down, kN`. Raises `ValueError` if a part of it is not known."""
    for part in map(str.strip, meaning.split(",")):
        if part.casefold() not in _WORDS and not _TIMBER_OR_FASTENER.fullmatch(part):
            known = ", ".join(word for words in MEANINGS.values() for word in words)
            raise ValueError(
                f"{part!r} is not a known meaning. Write one or more of these, with commas between them: {known}, "
                "a timber class such as C24, a fastener such as 4.0x50 or 5.0x40 screw"
            )
    return meaning
