"""Lines of text, cut into the parts that may be cells."""

import re
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from hangerdb.pipeline.readers.outline import starts_caption
from hangerdb.pipeline.readers.pdf.glyphs import Word
from hangerdb.pipeline.readers.pdf.rules import Rule, Rules
from hangerdb.pipeline.readers.pdf.text import Line, find_lines, is_figure, line_text

WRAPPED = 1.45
"""The lines of one cell are less than this many font sizes apart."""
_GAP, _TYPEWRITER_GAP = 0.45, 0.9
"""The least gap between cells, in font sizes. A typewriter's space is 0.6 wide."""
_TYPED_RULE = re.compile(r"[-_=─━+|]{8,}")
_LEADER = re.compile(r"(?:[.·]{4,}|…{2,})[.…]*$")
_LONG_NUMBER = re.compile(r"\d+(?:[.,]\d+)+|\d{4,}")
_BULLETS = set("•●▪■◦►")
_PREFIXES, _SUFFIXES = set("$€£<>≤≥±Ø"), {"%", "*", "**", "***", "±"}


class Strip(NamedTuple):
    """The parts of a line from left to right, and their texts."""

    parts: list[Line]
    texts: list[str]
    baseline: float
    size: float
    figures: int
    """How many parts are numbers, or stand for a missing one."""

    @property
    def start(self) -> float:
        return self.parts[0].start

    @property
    def end(self) -> float:
        return self.parts[-1].end

    @property
    def middle(self) -> float:
        return self.baseline - 0.3 * self.size

    @property
    def top(self) -> float:
        return self.baseline - self.size

    @property
    def bottom(self) -> float:
        return self.baseline + 0.4 * self.size

    @property
    def is_data(self) -> bool:
        """Whether it has numbers enough for a row of a table."""
        return len(self.parts) > 1 and (2 * self.figures >= len(self.parts) or self.figures > 2)

    @property
    def is_caption(self) -> bool:
        return starts_caption(" ".join(self.texts))


class Place(NamedTuple):
    """A cell: where it stands in its grid, how many rows and columns it spans, its upper and lower edge, its words."""

    row: int
    col: int
    rows: int
    cols: int
    top: float
    bottom: float
    words: list[Word]


def strip_of(parts: list[Line]) -> Strip:
    texts = list(map(line_text, parts))
    main = max(parts, key=attrgetter("size"))
    return Strip(parts, texts, main.baseline, main.size, sum(map(is_figure, texts)))


def find_strips(words: list[Word], uprights: list[Rule]) -> list[Strip]:
    """The lines from top to bottom. A part that stands half a line higher or lower is a line of its own."""
    strips: list[Strip] = []
    for line in find_lines(words):
        walls = [rule.at for rule in uprights if rule.start < line.baseline - 0.3 * line.size < rule.end]
        levels: dict[float, list[Line]] = {}
        for part in _parts(line, walls):
            level = next((y for y in levels if abs(y - part.baseline) < 0.35 * line.size), part.baseline)
            levels.setdefault(level, []).append(part)
        strips += map(strip_of, levels.values())
    return sorted(strips, key=attrgetter("baseline"))


def without_typed_lines(words: list[Word], rules: Rules) -> tuple[list[Word], Rules]:
    """Rows of dashes become rules, and the dots that lead from a label to its value are left out."""
    kept, typed = [], []
    for before, word, after in zip([None, *words], words, [*words[1:], None], strict=False):
        if _TYPED_RULE.fullmatch(word.text):
            typed.append(Rule(word.baseline - 0.3 * word.size, word.start, word.end))
        elif dots := _LEADER.search(word.text):
            end = max(word.start + 0.3 * word.size * dots.start(), word.end - 0.6 * word.size * len(dots[0]))
            kept += [word._replace(text=word.text[: dots.start()], end=end)] if dots.start() else []
        elif word.text != "." or not any(_is_next_dot(word, other) for other in (before, after)):
            kept.append(word)
    return kept, rules._replace(horizontal=sorted(rules.horizontal + typed))


def rules_between(rules: Rules, above: float, below: float, start: float, end: float) -> list[Rule]:
    """The horizontal rules between two heights that run through most of the stretch from `start` to `end`."""
    return [
        rule
        for rule in rules.horizontal
        if above < rule.at < below and min(end, rule.end) - max(start, rule.start) > 0.85 * (end - start)
    ]


def _is_next_dot(dot: Word, other: Word | None) -> bool:
    return other is not None and other.text == "." and abs(other.start - dot.start) < 1.3 * dot.size


def _is_justified(line: Line) -> bool:
    """Whether the line is running text, with its spaces all stretched alike."""
    if sum(word.text.isalpha() and word.text.islower() for word in line.words) < max(5, 0.6 * len(line.words)):
        return False
    gaps = sorted(b.start - a.end for a, b in pairwise(line.words))
    return gaps[-1] < min(2.2 * gaps[len(gaps) // 2], 1.2 * line.size)


def _parts(line: Line, walls: list[float]) -> Iterator[Line]:
    typewritten = all(abs((word.end - word.start) / len(word.text) / word.size - 0.6) < 0.01 for word in line.words)
    groups, is_sentence = [[line.words[0]]], _is_justified(line)
    for before, word in pairwise(line.words):
        numbers = typewritten and _LONG_NUMBER.fullmatch(before.text) and _LONG_NUMBER.fullmatch(word.text)
        gap = (word.start - before.end) / line.size
        is_typed_space = typewritten and not numbers and (before.spaced or abs(gap - 0.6) < 0.05)
        apart = gap > (_TYPEWRITER_GAP if is_typed_space else _GAP)
        overprinted = before.end - word.start > 0.5 * line.size and abs(before.baseline - word.baseline) < 0.05
        belongs = before.text in _PREFIXES or (word.text in _SUFFIXES and word.start - before.end < line.size)
        walled = any(before.end - 1 < x < word.start + 1 for x in walls)
        belongs &= any(map(str.isdigit, before.text + word.text))
        is_bulleted = before.text in _BULLETS and gap < 2.5 and len(word.text) > 1 and word.text[0].isalpha()
        if walled or overprinted or (apart and not (belongs or is_bulleted or is_sentence)):
            groups.append([])
        groups[-1].append(word)
    for words in groups:
        main = max(words, key=attrgetter("size"))
        yield Line(words, main.baseline, main.size) if main.size > 0.85 * line.size else line._replace(words=words)
