"""Join the parts of a table that runs over pages. In doubt, two grids stay two tables."""

import re
from collections.abc import Sequence

from pipeline.model import RawTable
from pipeline.readers.outline import TABLE_LABEL

Row = list[str]

_NUMBER = re.compile(r"[-+±=≤≥<>Ø ]*\d[\d.,/ –-]*(?:\^\{.*\})?")
_CONTINUED = re.compile(
    r"\(?\b(?:continued|continuation|cont'?d?|fortsetzung|fortgesetzt|suite|fortsat|segue)\b\.?\)?", re.IGNORECASE
)
_SAMPLE = 8
"""How many of a table's last rows tell what its body looks like."""
_LEAD = 3
"""How many of a grid's first rows must look like that body."""


def only_says_continued(table: RawTable, between: Sequence[str]) -> bool:
    """Whether the text after a table is nothing, or no more than its caption again with "continued"."""
    text = " ".join(between)
    if not _CONTINUED.search(text):
        return not text
    label, earlier = TABLE_LABEL.search(text), TABLE_LABEL.match(table.caption)
    if label and not (earlier and earlier[1] == label[1]):
        return False
    return _letters(_CONTINUED.sub("", TABLE_LABEL.sub("", text))) in ("", _letters(TABLE_LABEL.sub("", table.caption)))


def repeated_rows(table: RawTable, part: RawTable) -> int | None:
    """How many header rows `part` repeats, if it continues `table`. None if it is a table of its own."""
    if part.n_cols != table.n_cols:
        return None
    above, below = table.rows(), part.rows()
    repeated = 0
    while repeated < min(len(above), len(below)) and _squeezed(above[repeated]) == _squeezed(below[repeated]):
        repeated += 1
    if repeated == len(below):
        return None
    body = above[max(repeated, min(_header_height(above), len(above) - 1)) :]
    if not any(_is_numeric(row) for row in above):
        over_page = part.page != table.cells[-1].page
        return repeated if over_page or repeated >= _header_height(below) > 0 else None
    rest = below[repeated:]
    if repeated > _header_height(above) or _starts_over(body, rest) or not _fits(body, rest):
        return None
    return None if _mirrors_header(above, repeated, rest[0]) else repeated


def append(table: RawTable, part: RawTable, repeated: int) -> None:
    """Add the rows of `part` to `table`, but for the first `repeated`."""
    shift = table.n_rows - repeated
    table.cells += [cell._replace(row=cell.row + shift) for cell in part.cells if cell.row >= repeated]
    table.n_rows += part.n_rows - repeated


def _letters(text: str) -> str:
    return re.sub(r"\W", "", text).casefold()


def _squeezed(row: Row) -> Row:
    return [text.replace(" ", "") for text in row]


def _kind(text: str) -> str:
    if not text.strip("-–— "):
        return "dash" if text else "empty"
    return "number" if _NUMBER.fullmatch(text) else "word"


def _is_numeric(row: Row) -> bool:
    kinds = list(map(_kind, row))
    return "number" in kinds and kinds.count("number") + kinds.count("dash") >= kinds.count("word") / 2


def _header_height(rows: list[Row]) -> int:
    """The rows down to the last of the first few that holds mostly words."""
    wordy = [index for index, row in enumerate(rows[:6]) if not _is_numeric(row) and any(row)]
    return wordy[-1] + 1 if wordy else 0


def _fits(body: list[Row], rows: list[Row]) -> bool:
    """Whether the first rows have numbers, not words, where the body has numbers."""
    columns = [list(map(_kind, column)) for column in zip(*body[-_SAMPLE:], strict=True)]
    numeric = [index for index, kinds in enumerate(columns) if kinds.count("number") > kinds.count("word")]
    for row in rows[:_LEAD]:
        kinds = [_kind(row[index]) for index in numeric]
        if 2 * kinds.count("word") > kinds.count("number") + kinds.count("dash"):
            return False
    return _is_numeric(rows[0])


def _starts_over(body: list[Row], rows: list[Row]) -> bool:
    """Whether the rows begin again at the body's first key, as another table for the same sizes does."""
    for index, column in enumerate(zip(*body, strict=True)):
        if len(set(column) - {""}) > 1:
            first = next(row for row in body if row[index])
            return any(row[: index + 1] == first[: index + 1] for row in rows[:_LEAD])
    return False


def _mirrors_header(above: list[Row], index: int, row: Row) -> bool:
    """Whether the row is built like the one at its place above, and unlike the body: a header with other numbers."""
    if index >= len(above) - 1:
        return False
    kinds = list(map(_kind, row))
    return kinds == list(map(_kind, above[index])) and all(kinds != list(map(_kind, r)) for r in above[index + 1 :])
