"""The names of families, sizes and nails, and what their spellings have in common."""

import re
from collections.abc import Mapping
from functools import lru_cache

from hangerdb.pipeline.numbers import bare
from hangerdb.pipeline.tables.vocabulary import after, terms

NAIL_SIZE = re.compile(r"(?<![\d.,])([2-8](?:[.,]\d\d?)?) ?(?:mm)? ?[xX×] ?([2-9]\d|1\d\d)(?![\d]|[.,]\d| ?[x×])")
_AFTER_HANGER = re.compile(
    r"[ :]*(?P<type>(?i:type?|tipo|typu|model+o?|modèle) )?(?!(?:ETA|EAD|EN|DIN|CE)\b)"
    r"(?P<name>[A-Z]{2,}[A-Z-]*\d{0,2}(?!\d)|[A-Z]+)(?![^\W\d])"
)
_NAME = re.compile(r"[A-ZÀ-Þ][\w.]*(?:[ -][A-Z]\w*)?[ /-]?\d[\w ,./×-]{0,20}")
SIZED_CODE = re.compile(r"\b[A-Z]{2,}[A-Z-]*[ -]?\d{2,3} ?[x×/-] ?\d{2,3}\b(?! ?mm)")
"""A product's name, even if its capitals spell a word: `UP 38/95`."""
_GRADE = re.compile(
    r"(?:[CD]|GL ?)\d\d[hc]?|S ?\d{3} ?(?:GD|J[R02]|MC).*|DX ?5\d ?D.*|Z[MA]? ?[1-6]\d[05]|(?:EN|AISI) .*"
)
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


@lru_cache(maxsize=4096)
def product_name(text: str, squeezed: bool = False) -> str:
    """A name without the spaces that a narrow column breaks it with: `JHA27 0/38`. `FJ 60/130` keeps its own."""
    name = bare(text).strip("_'’`|~;:·")
    is_broken = re.match(r"[A-Z]+[\d/]\S* (?!\d{2,3} ?[x×/] ?\d{2,3})(?:\S*[\d/-]|X$)", name) or re.search(
        r"[/,.] \d", name
    )
    return re.sub(r"(?<![a-z]) | (?![A-Z])", "", name) if squeezed or is_broken else name


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    """Whether a text looks like a product's name, and like nothing else: `FJ 60/130`, `WB40-120`."""
    plain = bare(text)
    is_symbol = re.fullmatch(r"[A-Z]\d?(?:,\w+)?", plain) or "_" in plain
    if is_symbol or _GRADE.fullmatch(plain) or NAIL_SIZE.search(plain) or not _NAME.fullmatch(plain):
        return False
    return terms(SIZED_CODE.sub("", plain).replace("-R ", " ")) <= {"hanger", "type", "model"}


def name_in(heading: str) -> str | None:
    """The one product that a sub-heading is about: `Type FJ 60/130 (60 mm wide)`."""
    codes = [code for code in SIZED_CODE.findall(heading) if is_name(code)]
    if len(codes) == 1 and not (heading.startswith(codes[0]) and is_name(heading)):
        return str(codes[0])
    return heading if is_name(heading) else None


def names_in(text: str) -> list[str]:
    """Each product of a cell that lists several of one kind: `LB 45x135, LB-R 45x135`."""
    names = re.split(r"(?<=\d)(?:[,;] | / | & | [a-z]{2,3} | )(?=[A-Z]{2}[A-Z-]* ?\d)", text)
    return names if all(map(is_name, names)) and len({name[0] for name in names}) == 1 else [text]


def family_after_hanger(text: str) -> str | None:
    """The capitals that follow the word for a hanger. A single one counts after `type`."""
    found = None if text.isupper() else _AFTER_HANGER.match(after(text, "hanger") or "")
    return found["name"].rstrip("-") if found and (len(found["name"]) > 1 or found["type"]) else None


def leading_name(text: str) -> str | None:
    """The capitals that a product's name starts with, for a family that no profile knows."""
    found = re.match(r"[A-Z]{2,}(?:-[A-Z]+)?(?![a-z])", text)
    return found[0] if found else None


def shank_of(text: str) -> str | None:
    """The kind of shank that a text names, in words or by its letters."""
    named = terms(text)
    return next((kind for code, kind in SHANKS.items() if kind in named or re.search(rf"\b{code}\b", text)), None)


def nail_name(text: str, with_shank: bool = False) -> str | None:
    """One spelling for a nail: `4.00 x 50 ARS` and `ring shank 4,0 x 50` both give `4.0x50`, or `4.0x50 ARS`."""
    size, shank = NAIL_SIZE.search(text), shank_of(text) if with_shank else None
    if size is None:
        return None
    code = next((f" {code}" for code, kind in SHANKS.items() if kind == shank), "")
    return f"{float(size[1].replace(',', '.'))}x{size[2]}{code}"
