"""What a cover says that its issue replaces."""

from itertools import pairwise

from hangerdb.pipeline.identity import cover_words as words
from hangerdb.pipeline.identity.dates import find_dates
from hangerdb.pipeline.model import Replaced

_LINES = 4
"""The statement runs over at most this many."""


def read_replaced(cover: list[str], eta: str) -> tuple[Replaced, ...]:
    """Each ETA that is named, with the first date after its number. "The same number" is `eta`."""
    found: dict[Replaced, None] = {}
    for index, line in enumerate(cover):
        if verb := words.THIS_REPLACES.match(line):
            found |= dict.fromkeys(_named(_statement([line[verb.end() :], *cover[index + 1 : index + _LINES]]), eta))
    dated = {old.eta for old in found if old.issued}
    return tuple(old for old in found if old.issued or old.eta not in dated)


def _statement(lines: list[str]) -> str:
    """The words after "replaces", without the lines of other entries that may come between or follow."""
    text = lines[0].strip(" :")
    for line in lines[1:]:
        if words.PAGE_HEADER.search(line) or any(label.match(line) for label in words.COVER_LABELS):
            break
        goes_on = bool(text) and not line[0].isupper()
        names_one = words.SAME_NUMBER.search(line) or (words.NUMBER.search(line) and not find_dates(text))
        if goes_on or words.NUMBER.match(line) or (names_one and not words.NUMBER.search(text)):
            text = f"{text} {line}"
        elif text:
            break
    return text


def _named(statement: str, eta: str) -> list[Replaced]:
    numbers = list(words.NUMBER.finditer(statement))
    edges = [0, *(number.start() for number in numbers), len(statement)]
    dates = [next(iter(find_dates(statement[start:end])), None) for start, end in pairwise(edges)]
    is_own = words.SAME_NUMBER.search(statement) or (dates[0] and not numbers)
    own = [Replaced(eta, dates[0])] if is_own else []
    return own + [Replaced(words.eta_number(number), day) for number, day in zip(numbers, dates[1:], strict=True)]
