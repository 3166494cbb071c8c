"""The values and words that a schedule may use, from `vocabulary.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

_LETTERS = str.maketrans({"æ": "ae", "ø": "o", "ł": "l"})


@cache
def _read() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))


def plain(text: str) -> str:
    """The text in small letters and without accents."""
    if text.isascii():
        return text.strip().lower()
    letters = unicodedata.normalize("NFKD", text.strip().casefold()).translate(_LETTERS)
    return "".join(sign for sign in letters if not unicodedata.combining(sign))


def words(text: str) -> list[str]:
    """The plain words of a text."""
    return re.findall(r"[^\W_]+|^#$", plain(text))


def key(text: str) -> str:
    """What is left of a text without case, accents, spaces and punctuation."""
    return "".join(words(text))


@cache
def listed(*names: str) -> frozenset[str]:
    """The words of these lists."""
    return frozenset(word for name in names for word in _read()["words"].get(name, "").split())


def by_spelling(spellings: Mapping[str, str]) -> dict[str, str]:
    """The meaning of each spelling, by its key."""
    return {key(text): meaning for meaning, texts in spellings.items() for text in texts.split(",")}


@cache
def values(field: str) -> dict[str, str]:
    """What each known value of a field means, by its key."""
    return by_spelling(_read()["values"].get(field, {}))


def short_under(letters: str) -> frozenset[str]:
    """The words of a heading under which this abbreviation means `short`. Empty for any other text."""
    return frozenset(_read()["short_under"].get(letters, "").split())


def value_of(field: str, text: str) -> str | None:
    """The value of a field that the whole text names: `moyen terme` is the duration `medium`."""
    core = "".join(word for word in words(text) if word not in listed(f"around_{field}"))
    return values(field).get(key(text)) or values(field).get(core)


@lru_cache(maxsize=4096)
def in_english(field: str, text: str) -> str:
    """A cell's value as the options spell it. What is not known stays, to be refused by name."""
    field = field.removeprefix("header_")
    if not values(field) and not listed(f"around_{field}"):
        return text
    if field == "fastener":
        english = re.sub(r"[^\W\d_]{3,}", lambda word: values(field).get(key(word[0]), word[0]), text)
        return re.sub(r"\bnail\b", "", english).strip() or text
    if field in ("timber", "service_class") and key(text) not in values(field):
        around = listed(f"around_{field}")
        return re.sub(r"[^\W\d_]+[-.]?", lambda word: "" if key(word[0]) in around else word[0], text).strip() or text
    return value_of(field, text) or text
