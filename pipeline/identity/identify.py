"""Which ETA a document is: number, date and holder from its own text, never from the file's name."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from itertools import groupby, pairwise

from hangerdb.pipeline.identity import cover_words as words
from hangerdb.pipeline.identity.cover import only, read_cover
from hangerdb.pipeline.identity.dates import find_dates
from hangerdb.pipeline.model import Identity, RawDocument, TextLine
from hangerdb.pipeline.profile import Profile

_SAME_ROW = 4.0
"""Lines whose tops differ by less than this, in points, stand side by side."""


def identify(document: RawDocument, profiles: Mapping[str, Profile]) -> Identity:
    """What the cover says. Without a cover: what the page headers say, or the one profile that matches."""
    lines = _lines(document)
    identity = read_cover(lines) or Identity()
    identity = replace(identity, eta=identity.eta or _from_page_headers(lines))
    if identity.eta and not identity.issued:
        identity = replace(identity, issued=_date_elsewhere(lines, identity.eta))
    if identity.eta and (identity.issued or identity.issue):
        return identity
    matched = [known for known in _from_profiles(document, profiles) if identity.eta in (None, known.eta)]
    return matched[0] if len(matched) == 1 else identity


def _lines(document: RawDocument) -> list[str]:
    """The text row by row, with the rows of narrow tables: a cover sets labels and values side by side."""
    narrow = [row for table in document.tables if table.n_cols <= 3 for row in table.grid()]
    filled = filter(None, ([cell for cell in row if cell.text] for row in narrow))
    rows = [TextLine(" ".join(cell.text for cell in row), row[0].page, row[0].line, row[0].box) for row in filled]
    lines = sorted([*document.text, *rows], key=lambda line: (line.page or 0, line.line or 0))
    return [text for _, on_page in groupby(lines, lambda line: line.page) for text in _row_by_row(list(on_page))]


def _row_by_row(lines: list[TextLine]) -> Iterator[str]:
    """A page may lie any way up. Its top is the side from which the lines, as read, move away."""
    boxes = [line.box for line in lines if line.box]
    if len(boxes) < len(lines):
        yield from (line.text for line in lines)
        return
    sides = [[sign * box[edge] for box in boxes] for edge, sign in ((1, 1), (3, -1), (0, 1), (2, -1))]
    depth = max(sides, key=lambda depths: sum(b > a + _SAME_ROW for a, b in pairwise(depths)))
    rows: list[list[int]] = []
    for index in sorted(range(len(lines)), key=depth.__getitem__):
        if not rows or depth[index] - depth[rows[-1][0]] >= _SAME_ROW:
            rows.append([])
        rows[-1].append(index)
    yield from (" ".join(lines[index].text for index in sorted(row)) for row in rows)


def _headers(lines: list[str]) -> Iterator[tuple[str, str]]:
    """The page headers that name an ETA, each with that ETA's number."""
    for line in lines:
        number = words.NUMBER.search(line) if len(line) < 160 else None
        if number and (words.PAGE_HEADER.match(line) or (number.start() == 0 and words.PAGE_HEADER.search(line))):
            yield line, words.eta_number(number)


def _from_page_headers(lines: list[str]) -> str | None:
    numbers = {number for _, number in _headers(lines)}
    return numbers.pop() if len(numbers) == 1 else None


def _date_elsewhere(lines: list[str], eta: str) -> date | None:
    """The date on which the page headers that name the ETA and the line above the signature agree."""
    dated = [line for line, number in _headers(lines) if number == eta] + list(filter(words.SIGNED.match, lines))
    return only([day for line in dated for day in find_dates(line)])


def _from_profiles(document: RawDocument, profiles: Mapping[str, Profile]) -> list[Identity]:
    texts = [line.text for line in document.text] + [cell.text for table in document.tables for cell in table.cells]
    whole = " ".join(texts).casefold()
    return [
        Identity(profile.eta, holder=profile.match.holder, issue=profile.match.issue)
        for profile in profiles.values()
        if profile.match and all(phrase.casefold() in whole for phrase in profile.match.phrases)
    ]
