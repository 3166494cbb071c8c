"""What a document's own symbols mean, by its sentences, legends and footnotes."""

import re
from collections.abc import Iterable, Iterator

from hangerdb.pipeline.model import RawDocument
from hangerdb.pipeline.numbers import bare, number
from hangerdb.pipeline.readers.outline import ANNEX
from hangerdb.pipeline.tables.labels import FORCE_SYMBOL, read_label, symbol_index
from hangerdb.pipeline.tables.vocabulary import DIRECTIONS, mentions, terms, tokens

NOTE = re.compile(r"(?:\^\{\(?([^}]{1,4}?)\)?\}|\(?(\d|[a-z])\)|\(?(\*+)\)?|([⁰¹²³⁴-⁹])⁾?) ?:? ?(?=\S)")
"""The mark that a footnote starts with."""
_MARK = re.compile(r"\^\{\(?([^}]{1,8}?)\)?\}|(\*+)|([⁰¹²³⁴-⁹])⁾|(?<=[\] ])(\d)\)$")
_ARROW = re.compile(r"([←→↔⇔⇄])([^,;.←→↔⇔⇄↑↓]*)")
_CLAUSE = re.compile(r"[;:=]|, |\. | [-–] ")
_SENTENCE = re.compile(r"(?<=[^\W\d_]{3}[.])\s+(?![=:(])|(?<=[\d})\]]\.)\s+(?=[A-Z])")
_IS = (
    r"\s*(?:[=:–]|- |\(|(?:is|ist|est|er|är|è|es|to|means|denotes|indicates|refers to|(?:stands )?for|(?:steht )?für"
    r"|bedeutet|bezeichnet|désigne|correspond|betyder|betyr|betegner|avser|står f[oö]r|indica|significa|betekent"
    r"|(?:staat )?voor|oznacza)\b)"
)
_THE = r" (?:the|die|der|das|la|le|il|el|het)\b"
_AND = r"(?:, | (?:and|und|et|og|och|i|oraz|e|y|en) | ?[/×] ?)"
_PAIR = re.compile(
    rf"(?<![\w{{])([A-Za-z]\d?){_AND}([A-Za-z]\d?)(?:{_IS}| (?:are|sind|sont|sono|son|zijn)) ?"
    rf"([^,;.]{{3,30}}?){_AND}([^,;.]{{3,30}})"
)


def sentences(line: str) -> list[str]:
    """The line, cut at its full stops."""
    return _SENTENCE.split(line)


def marks_in(text: str) -> list[str]:
    """The footnote marks on a cell's text."""
    found = ("".join(groups) for groups in _MARK.findall(text.replace("m^{3}", "").replace("m^{2}", "")))
    return [mark for each in found for mark in re.findall(r"\*+|\w", each.translate(_DIGITS))]


_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def footnotes_in(lines: Iterable[str]) -> dict[str, str]:
    """The notes by their marks. A line may hold several."""
    notes: dict[str, str] = {}
    for line in filter(NOTE.match, lines):
        starts = [found for found in NOTE.finditer(line) if not found.start() or line[found.start() - 1] == " "]
        for found, end in zip(starts, [*(each.start() for each in starts[1:]), len(line)], strict=True):
            notes.setdefault("".join(found.groups("")).translate(_DIGITS), line[found.end() : end].strip())
    return notes


def force_key(symbol: re.Match[str]) -> str:
    """`F_1` and `R_{1,k}` are the load and the capacity in one direction. Letters in an index have no such habit."""
    index = symbol_index(symbol)
    return "".join(index) if symbol[1] in "FR" and all(map(str.isdigit, index)) else symbol[1] + "".join(index)


def legend_lines(document: RawDocument) -> list[str]:
    """The rows of the tables that explain symbols: a short cell, and words beside it."""
    small = (table.rows() for table in document.tables if table.n_cols <= 4 and table.n_rows <= 30)
    worded = (rows for rows in small if 2 * sum(number(row[-1]) is not None for row in rows) < len(rows))
    rows = ([text for text in row if text] for rows in worded for row in rows)
    return [f"{row[0]}: {', '.join(row[1:])}" for row in rows if len(row) > 1 and not re.search(r"\d", row[1][:2])]


def directions_defined(lines: Iterable[str]) -> dict[str, str]:
    """The direction of each force's symbol, by `force_key`. One that the text gives two directions has none."""
    said: dict[str, set[str]] = {}
    for line in lines:
        for sentence in sentences(line) if FORCE_SYMBOL.search(line) else ():
            for key, direction in _directions_in(sentence):
                said.setdefault(key, set()).add(direction)
        for arrow, words in _ARROW.findall(line):
            said.setdefault(arrow, set()).update(_directions(words))
    return {key: min(directions) for key, directions in said.items() if len(directions) == 1 and key}


def _directions_in(sentence: str) -> Iterator[tuple[str, str]]:
    """Symbols and directions are paired in their order. If their numbers differ, each symbol has its own words."""
    named = terms(sentence)
    if "one_fastener" in named or (named & {"nail", "screw"} and "axial" in named and "down" not in named):
        return
    if "alters" not in named and len(keys := _keys(sentence)) == len(directions := _directions(sentence)):
        yield from zip(keys, directions, strict=True)
        return
    for clause in sentence.split(";"):
        symbols = [symbol for symbol in FORCE_SYMBOL.finditer(clause) if force_key(symbol)]
        edges = [0, *(edge for symbol in symbols for edge in symbol.span()), len(clause)]
        words = [clause[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
        is_before = bool(_directions(words[0])) and not _directions(words[-1])  # `uplift (F2)`
        pairs = list(zip(symbols, words[:-1] if is_before else words[1:], strict=True))
        own: list[str] = []
        for symbol, text in pairs if is_before else reversed(pairs):
            is_shared = len(tokens(text)) <= 1 and not _directions(text)  # `F3 and F4 act sideways`
            own = own if is_shared else [] if "alters" in terms(text) else _directions(text)
            yield from [(force_key(symbol), own[0])] if len(own) == 1 else ()


def _keys(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(force_key, FORCE_SYMBOL.finditer(text)))))


def _directions(text: str) -> list[str]:
    return list(dict.fromkeys(each.term for each in mentions(FORCE_SYMBOL.sub(" ", text)) if each.term in DIRECTIONS))


def definition(label: str, lines: Iterable[str]) -> str | None:
    """The words by which the lines explain a label: `A = full nailing`, `width (A)`, `Pattern 2 is partial`."""
    symbol = re.sub(r" ?[\[(][^\])]*[\])]$", "", bare(label))
    if not symbol or len(symbol) > 24:
        return None
    spelt = rf"(?<![\w{{,.-]){'(?i:' if len(symbol) > 3 else '(?:'}{re.escape(symbol)})(?![\w{{]|[.,]\d)"
    numbered = re.fullmatch(r"(\D{3,}) (?:\d|[A-Z]|I+)", symbol)
    stem = numbered and rf"(?i:{re.escape(numbered[1].split()[-1])}) (?:\d|[A-Z]|I+)\b"
    stem = r"\b[A-Z]{2}\b" if re.fullmatch("[A-Z]{2}", symbol) else stem
    for line in (line for line in lines if (symbol[1:] if len(symbol) > 3 else symbol) in line):
        for found in re.finditer(spelt, line):
            before, rest = line[: found.start()], line[found.end() :]
            if ANNEX.fullmatch(before + found[0]):
                continue
            if pair := _respectively(line, found):
                words = pair
            elif verb := re.match(_IS, rest) or re.match(_THE if not stem else " ", rest):
                words = _first_clause(re.split(stem or "$", rest[verb.end() :])[0])
            elif before.endswith("(") and rest.startswith(")"):
                words = _CLAUSE.split(before[:-1].rpartition(")")[2])[-1]
            else:
                continue
            if tokens(words) and not re.match(r" ?\d+(?:[.,]\d+)? ?(?:mm|$)", words) and _says_one_thing(words):
                return words.strip()
    return None


def _respectively(line: str, symbol: re.Match[str]) -> str | None:
    """`B and H are width and height` and `B, H: width and height` give each letter its own word."""
    for found in _PAIR.finditer(line):
        for index in (1, 2):
            if found.span(index) == symbol.span():
                return found[index + 2]
    return None


def _says_one_thing(words: str) -> bool:
    return read_label(words).is_known and not terms(words) >= {"full", "partial"}


def _first_clause(text: str) -> str:
    """Up to the next stop, or the next symbol that is explained."""
    symbol = r"(?:(?:[A-Z0-9]{1,2}|[A-Za-z]\d?)(?:_\{[^}]*\})?|[A-Z]\w{2,4}\.)"
    ends = re.search(rf"[;)]|\. |(?:, | \w{{1,4}} )(?:\w+ )?{symbol}(?:{_IS}|{_THE})", text)
    return text[: ends.start()] if ends else text
