"""The names of families, sizes and nails, and what their spellings have in common."""

import re
from collections.abc import Mapping
from functools import lru_cache

from hangerdb.pipeline.numbers import bare, show
from hangerdb.pipeline.shapes.vocabulary import terms

_NUMBER = r"\d+(?:[.,]\d+)?"
_NAIL_SIZE = re.compile(rf"({_NUMBER}) ?[x×] ?(\d+)")
SHANKS = {"ST": "square_twist", "SS": "smooth", "ARS": "threaded"}


class Families:
    """Finds families in text, by a mapping from each spelling to its family."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self._family = {spelling.replace(" ", ""): family for spelling, family in spellings.items()}
        longest_first = sorted(spellings, key=len, reverse=True)
        choices = "|".join(" ?".join(map(re.escape, spelling.split())) for spelling in longest_first)
        self._pattern = re.compile(rf"(?<![A-Za-z])(?:{choices or '(?!)'})(?![A-Za-z])")

    def named_in(self, text: str) -> list[str]:
        """The families that the text names, in its order: `SAE590` names SAE, and `SAEL` does not."""
        return list(dict.fromkeys(self._family[found.replace(" ", "")] for found in self._pattern.findall(text)))

    def exactly(self, text: str) -> str | None:
        """The family of which the whole text is a spelling."""
        return self._family.get(bare(text).replace(" ", ""))

    def size_in(self, name: str) -> str:
        """A name without the family that it starts with: `HGUS 5.5/10` gives `5.5/10`."""
        found = self._pattern.match(name)
        return name[found.end() :].strip() if found else name


def product_name(text: str) -> str:
    """A name without the spaces that a narrow column breaks it with: `JHA27 0/38`. Words stay apart: `Spec HGUS`."""
    return re.sub(r"(?<![a-z]) | (?![A-Z])", "", bare(text).strip("_'’`|~;:·"))


def leading_name(text: str) -> str | None:
    """The capitals that a product's name starts with, for a family that no profile knows."""
    found = re.match(r"[A-Z]{2,}(?:-[A-Z]+)?", text)
    return found[0] if found else None


@lru_cache(maxsize=4096)
def size_key(label: str) -> str:
    """What all spellings of a size share: `620-a` and `620a`, `90x195` and `90/195`, `5.50/10` and `5.5/10`."""
    parts = re.findall(rf"{_NUMBER}|[a-z]+", re.sub(r"(?<=\d) ?[x×] ?(?=\d)", "/", bare(label).lower()))
    return "/".join(show(float(part.replace(",", "."))) if part[0].isdigit() else part for part in parts)


def first_number(label: str) -> float | None:
    """The number that a size is named for: 380 for `380/127`, 100 for `H=100`."""
    found = re.search(_NUMBER, label)
    return float(found[0].replace(",", ".")) if found else None


def shank_of(text: str) -> str | None:
    """The kind of shank that a text names, in words or by its letters."""
    named = terms(text)
    return next((kind for code, kind in SHANKS.items() if kind in named or re.search(rf"\b{code}\b", text)), None)


def nail_name(text: str, shank: str | None = None) -> str | None:
    """One spelling for a nail: `4.00 x 50 ARS` and `ring shank 4,0 x 50` both give `4.0x50 ARS`."""
    size, shank = _NAIL_SIZE.search(text), shank_of(text) or shank
    if size is None:
        return None
    code = next((f" {code}" for code, kind in SHANKS.items() if kind == shank), "")
    return f"{float(size[1].replace(',', '.'))}x{size[2]}{code}"
