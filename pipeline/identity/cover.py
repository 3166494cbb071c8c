"""Find an ETA's cover among the lines of a document, and read it. A date in doubt is left out."""

import re
from datetime import date

from hangerdb.pipeline.identity import cover_words as words
from hangerdb.pipeline.identity.dates import find_dates, without_dates
from hangerdb.pipeline.identity.holder import read_holder
from hangerdb.pipeline.identity.replaced import read_replaced
from hangerdb.pipeline.model import Identity, Replaced

_COVER_LINES = 45
"""A cover has no more lines than this after its title."""
_FIRST_LINES = 15
"""A title that no label of a cover follows must stand this near the document's start."""
_TITLE_LINES = 3
"""How many lines a title may be spread over, and the statement of what an ETA replaces."""


def read_cover(lines: list[str]) -> Identity | None:
    """The identity under the title that most of a cover's labels follow. Other papers only cite an ETA."""
    titles = {index: number for index in range(len(lines)) if (number := _title(lines, index))}
    ends = [*titles, len(lines)][1:]
    labels = {start: _labels(lines[start:end][:_COVER_LINES]) for start, end in zip(titles, ends, strict=True)}
    start = max(titles, key=labels.__getitem__, default=None)
    if start is None or labels[start] < _labels_needed(lines, start):
        return _without_title_above(lines, titles)
    if not labels[start] and (titled_below := _without_title_above(lines, titles)):
        return titled_below
    eta = words.eta_number(titles[start])
    # A title in two languages is one title.
    twins = [i for i, other in titles.items() if words.eta_number(other) == eta and not labels[i]]
    start = min((twin for twin in twins if 0 < start - twin <= _TITLE_LINES), default=start)
    cover = [lines[start][titles[start].end() :], *lines[start + 1 : start + _COVER_LINES]]
    around = lines[max(0, start - _FIRST_LINES) : start + 2 * _COVER_LINES]
    return _read(eta, cover, read_replaced(around, eta))


def _without_title_above(lines: list[str], titles: dict[int, re.Match[str]]) -> Identity | None:
    """A document that starts with a cover's labels. Its title may come after them, or have no legible number."""
    cover = lines[:_COVER_LINES]
    is_titled = any(len(words.TITLE_WORD.findall(line)) > 2 for line in cover)
    if _labels(cover) < 3 or not is_titled or any(map(words.DECLARATION.search, cover)):
        return None
    near = {index: number for index, number in titles.items() if index < _COVER_LINES + _FIRST_LINES}
    below = {words.eta_number(number): lines[index][number.end() :] for index, number in near.items()}
    if len(below) != 1:
        return _read(None, ["", *cover], ())
    ((eta, rest),) = below.items()
    return _read(eta, [rest, *cover], read_replaced(cover, eta))


def _read(eta: str | None, cover: list[str], replaced: tuple[Replaced, ...]) -> Identity:
    """The cover starts with what follows the number in its title."""
    own = [line for index, line in enumerate(cover) if not _is_about_another(cover, index)]
    valid_from, valid_until = _validity(own)
    stated = _title_dates(own) or _labelled_dates(own, words.ISSUE_DATE) or valid_from
    issue = None if stated else next((match[1] for line in own if (match := words.ISSUE.match(line))), None)
    return Identity(eta, only(stated), read_holder(cover), only(valid_until), issue, replaced)


def only(dates: list[date]) -> date | None:
    """The date, if all agree."""
    return dates[0] if len(set(dates)) == 1 else None


def _title(lines: list[str], index: int) -> re.Match[str] | None:
    """The number in a line that is a title: "European Technical Assessment ETA-12/3456 of ...", wrapped or not."""
    line = lines[index]
    number = words.NUMBER.search(line)
    if not number or words.TITLE_FILLER.sub("", words.TITLE_WORD.sub("", line[: number.start()])):
        return None
    if len(line) - number.end() > 80 or words.PAGE_HEADER.search(line) or _is_about_another(lines, index):
        return None
    near = " ".join(lines[max(index - 2, 0) : index + 3])
    return number if len(words.TITLE_WORD.findall(near)) >= 2 or words.TRADE_NAME.search(near) else None


def _labels(lines: list[str]) -> int:
    return sum(any(map(label.match, lines)) for label in words.COVER_LABELS)


def _labels_needed(lines: list[str], title: int) -> int:
    """A declaration of performance names the ETA and the manufacturer too."""
    if any(map(words.DECLARATION.search, lines[:title])):
        return 2
    follows_replaced = any(map(words.REPLACES.search, lines[:title]))
    return 0 if title < _FIRST_LINES and not follows_replaced else 1


def _is_about_another(lines: list[str], index: int) -> bool:
    """Whether the line tells of the issue that this one replaces, or goes on from one that does."""
    for back in range(index, max(index - _TITLE_LINES, 0) - 1, -1):
        line = lines[back]
        if words.REPLACES.search(line):
            return back == index or not (find_dates(line) and lines[index][:1].isupper())
        if any(label.match(line) for label in words.COVER_LABELS):
            break
    return False


def _title_dates(cover: list[str]) -> list[date]:
    """The cover starts with what follows the number. Lines with no more than the title and a date go on with it."""
    dates = find_dates(cover[0]) if cover and not words.EXPIRY.search(cover[0]) else []
    for line in cover[1 : _TITLE_LINES + 1]:
        if dates or not _is_bare(words.NUMBER.sub("", words.TITLE_WORD.sub("", line))):
            break
        dates = find_dates(line)
    return dates


def _is_bare(line: str) -> bool:
    return not words.DATE_FILLER.sub("", without_dates(line))


def _labelled_dates(cover: list[str], label: re.Pattern[str]) -> list[date]:
    """The dates after the label, in its line or alone in the next."""
    return [
        day
        for line, following in zip(cover, [*cover[1:], ""], strict=False)
        if label.match(line)
        for day in (find_dates(line) or (find_dates(following) if _is_bare(following) else []))[:1]
    ]


def _validity(cover: list[str]) -> tuple[list[date], list[date]]:
    """What the cover gives as the first and as the last day. Approvals, issued until 2013, ran for a term."""
    until = _labelled_dates(cover, words.EXPIRY)
    start = next(
        (i for i, line in enumerate(cover) if words.VALIDITY.match(line) and not words.EXPIRY.match(line)), None
    )
    if start is None:
        return [], until
    # The dates may stand far from their label, where a cover's labels were read as a column of their own.
    term = [line for line in cover[start:] if words.VALIDITY.match(line) or _is_bare(line)]
    days = list(dict.fromkeys(day for line in term for day in find_dates(line) if day not in until))
    if len(days) == 2 and days[0] < days[1] and not until:
        return days[:1], days[1:]
    return (days if until or find_dates(cover[start]) else []), until
