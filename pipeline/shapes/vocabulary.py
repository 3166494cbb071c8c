"""The one vocabulary: which terms a header or caption names, whatever its language and notation.

The spellings stand in `words/*.toml`. Those under `[cells]` count only as a cell's whole text (`B`), those
under `[phrases]` wherever they stand. Case, accents, punctuation, spaces, units and footnote marks are ignored.
"""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

WORDS = Path(__file__).with_name("words")

LOOK_ALIKES = str.maketrans(
    {
        "ø": "o",
        "æ": "ae",
        "œ": "oe",
        "ł": "l",
        "ı": "i",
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

_UNITS = r"(?:mm|kn|n|pcs|stk|kg/m|mpa)(?:\W{0,3}[234]\}?)?\.?"
_NOISE = re.compile(rf"[\[(]\s*(?:{_UNITS}|-)\s*[\])]|\bmm\b|\^\{{[^}}]*\}}")
_MARKS = re.compile(r"[⁰¹²³⁴-⁹]+⁾?")
_TOKEN = re.compile(r"[^\W\d_]+|\d+")


def tokens(text: str) -> list[str]:
    """The runs of letters and of digits, in plain lower case, without units and footnote marks."""
    plain = unicodedata.normalize("NFKD", _MARKS.sub(" ", text)).casefold()
    if not plain.isascii():
        plain = "".join(letter for letter in plain.translate(LOOK_ALIKES) if not unicodedata.combining(letter))
    return _TOKEN.findall(_NOISE.sub(" ", plain))


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """What all notations of one spelling have in common: `k_{H,1} [-]` and `K h.1` both give `kh1`."""
    return "".join(tokens(text))


@cache
def _spellings(section: str) -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for path in sorted(WORDS.glob("*.toml")):
        for name, spellings in tomllib.loads(path.read_text(encoding="utf-8")).get(section, {}).items():
            for key in map(fold, spellings):
                found[key] = found.get(key, frozenset()) | {name}
    return found


@cache
def _beginnings() -> frozenset[str]:
    return frozenset(key[:end] for key in _spellings("phrases") for end in range(1, len(key) + 1))


@lru_cache(maxsize=8192)
def whole_terms(text: str) -> frozenset[str]:
    """The terms of which the whole text is a spelling: `Width [mm]` gives `width`, `Width interval` does not."""
    key = fold(text)
    return _spellings("cells").get(key, frozenset()) | _spellings("phrases").get(key, frozenset())


@lru_cache(maxsize=8192)
def terms(text: str) -> frozenset[str]:
    """Every term that the text names. A phrase matches whole words, which may be broken or run together."""
    words, phrases, beginnings = tokens(text), _spellings("phrases"), _beginnings()
    found = set(whole_terms(text))
    for start in range(len(words)):
        run = ""
        for word in words[start:]:
            run += word
            if run not in beginnings:
                break
            found.update(phrases.get(run, ()))
    return frozenset(found)


def one_of(text: str, *choices: str) -> str | None:
    """The one of these terms that the text names; None if it names none or several."""
    named = terms(text).intersection(choices)
    return next(iter(named)) if len(named) == 1 else None


@lru_cache(maxsize=1024)
def is_part_of(text: str, term: str) -> bool:
    """Whether the text is a piece of a spelling of the term, as of a label cut by column rules: `tial na`."""
    key = fold(text)
    return len(key) >= 4 and any(key in spelling and term in named for spelling, named in _spellings("phrases").items())


@lru_cache(maxsize=1024)
def after(text: str, term: str) -> str | None:
    """What follows the first words that spell the term: `220-65 U` in `Beam shoe 220-65 U`, after `hanger`."""
    if term not in terms(text):
        return None
    words = list(re.finditer(r"[^\W\d_]+", text))
    for start in range(len(words)):
        for last in reversed(words[start : start + 3]):
            if term in _spellings("phrases").get(fold(text[words[start].start() : last.end()]), ()):
                return text[last.end() :].strip()
    return None
