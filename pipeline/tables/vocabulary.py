"""The one vocabulary: which terms a label names, whatever its language and notation.

`words/*.toml` lists the spellings of each term, with a comma and a space between them. Those under `[cells]` count only
as a cell's whole text (`B`), those under `[phrases]` wherever they stand. A star stands for the rest of a word:
`*breite`, `pełn*`. Case, accents, punctuation, spaces, units and footnote marks are ignored.
"""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

WORDS = Path(__file__).with_name("words")
DIRECTIONS = ("down", "up", "lateral", "axial")
DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")
HIDING = frozenset({*DIRECTIONS, *DURATIONS, "plain", "hanger", "unused", "other_subject", "no_brackets"})
"""Phrases of these terms hide the words inside them: `up to` is no direction, and `joist hanger` no joist."""

LOOK_ALIKES = str.maketrans(
    {
        "ø": "o",
        "æ": "ae",
        "œ": "oe",
        "ł": "l",
        "ı": "i",
        "ρ": "rho",
        "°": "o",
        "ո": "n",
        "ŋ": "n",
        "յ": "j",
        "η": "h",
        "κ": "k",
        "β": "b",
    }
    | dict(zip("авекмнорстхјі", "abekmhopctxji", strict=True))
)
"""Letters that have no decomposition, and the Cyrillic, Armenian and Greek that OCR puts for Latin."""

_UNITS = r"(?:mm|cm|kn|dan|n|kg/m|mpa)(?:\W{0,3}[234]\}?)?\.?"
_NOISE = re.compile(rf"[\[(]\s*(?:{_UNITS}|-)\s*[\])]|\b(?:in )?(?:mm|cm)\b|\^\{{[^}}]*\}}")
_MARKS = re.compile(r"[⁰¹²³⁴-⁹]+⁾?")
_TOKEN = re.compile(r"[^\W\d_]+|\d+")


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    """The runs of letters and of digits, in plain lower case, without units and footnote marks."""
    plain = unicodedata.normalize("NFKD", _MARKS.sub(" ", text)).casefold()
    if not plain.isascii():
        plain = "".join(letter for letter in plain.translate(LOOK_ALIKES) if not unicodedata.combining(letter))
    return tuple(_TOKEN.findall(_NOISE.sub(" ", plain)))


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """What all notations of one spelling have in common: `k_{H,1} [-]` and `K h.1` both give `kh1`."""
    return "".join(tokens(text))


class Mention(NamedTuple):
    """A term, and the tokens that spell it."""

    start: int
    end: int
    term: str


@cache
def _files() -> list[dict[str, dict[str, object]]]:
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted(WORDS.glob("*.toml"))]


@cache
def _spellings(*section: str) -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for table in _files():
        for name in section:
            table = table.get(name, {})  # type: ignore[assignment]
        for term, listed in table.items():
            for spelling in re.split(r",\s+", str(listed)):
                key = "*" * spelling.startswith("*") + "".join(tokens(spelling)) + "*" * spelling.endswith("*")
                found[key] = found.get(key, frozenset()) | {term}
    return found


@cache
def _beginnings() -> frozenset[str]:
    return frozenset(key[:end] for key in _spellings("phrases") for end in range(1, len(key) + 1))


@cache
def _middles() -> list[str]:
    return [key for key in _spellings("phrases") if key[0] == key[-1] == "*"]


@lru_cache(maxsize=8192)
def _by_stem(word: str) -> frozenset[str]:
    keys = [key for key in _middles() if key[1:-1] in word]
    keys += (key for size in range(3, len(word) + 1) for key in (f"{word[:size]}*", f"*{word[-size:]}"))
    return frozenset().union(*filter(None, map(_spellings("phrases").get, keys)))


@lru_cache(maxsize=8192)
def whole_terms(text: str) -> frozenset[str]:
    """The terms of which the whole text is a spelling: `Width [mm]` gives `width`, `Width interval` does not."""
    words = tokens(text)
    key = "".join(words)
    stems = _by_stem(key) if len(words) == 1 else frozenset()
    return stems.union(_spellings("cells").get(key, ()), _spellings("phrases").get(key, ()))


def terms_beside(text: str, term: str) -> frozenset[str]:
    """What a letter means in a table that names this term."""
    return _spellings("beside", term).get(fold(text), frozenset())


@lru_cache(maxsize=8192)
def mentions(text: str) -> tuple[Mention, ...]:
    """The terms in their order. A phrase matches whole words, which may be broken or run together."""
    words, phrases, beginnings = tokens(text), _spellings("phrases"), _beginnings()
    found = []
    for start, first in enumerate(words):
        found += [Mention(start, start + 1, term) for term in sorted(_by_stem(first))] if len(first) > 2 else []
        run = ""
        for end in range(start, len(words)):
            run += words[end]
            if run not in beginnings:
                break
            broken = phrases.get(f"{run}*", ()) if end > start else ()
            found += [Mention(start, end + 1, term) for term in sorted((*phrases.get(run, ()), *broken))]
    found += _of_bottom_plate(found)
    ups = {each.start for each in found if each.term == "up"}  # `Pulling upward` is no axial load.
    found = [each for each in found if each.term != "axial" or each.end not in ups or "/" in text]
    hiding = [each for each in found if each.term in HIDING and each.end - each.start > 1]
    shown = (each for each in dict.fromkeys(found) if not any(_hides(outer, each) for outer in hiding))
    return tuple(sorted(shown, key=lambda each: each.start))


def _of_bottom_plate(found: list[Mention]) -> list[Mention]:
    """ETAs name the vertical directions by the hanger's bottom plate: toward it, and away from it."""
    directions = []
    for plate in (each for each in found if each.term == "bottom_plate"):
        near = [each for each in found if plate.start - 3 <= each.end <= plate.start or each.start == plate.end]
        for side, direction in (("away", "up"), ("toward", "down")):
            if word := next((each for each in near if each.term == side), None):
                directions.append(Mention(min(word.start, plate.start), max(word.end, plate.end), direction))
                break
    return directions


def _hides(outer: Mention, inner: Mention) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end and outer[:2] != inner[:2]


@lru_cache(maxsize=8192)
def terms(text: str) -> frozenset[str]:
    """Every term that the text names."""
    return whole_terms(text).union(each.term for each in mentions(text))


def one_of(text: str, *choices: str) -> str | None:
    """The one of these terms that the text names; None if it names none or several."""
    named = terms(text).intersection(choices)
    return next(iter(named)) if len(named) == 1 else None


@lru_cache(maxsize=1024)
def after(text: str, term: str) -> str | None:
    """What follows the first words that spell the term: `220-65 U` in `Beam shoe 220-65 U`, after `hanger`."""
    if term not in terms(text):
        return None
    words = list(re.finditer(r"[^\W\d_]+", text))
    for start in range(len(words)):
        for last in reversed(words[start : start + 3]):
            if term in whole_terms(text[words[start].start() : last.end()]):
                return text[last.end() :].strip()
    return None
