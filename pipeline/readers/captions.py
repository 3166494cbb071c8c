"""Which text is a table's caption. Most stand above their table, some below."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hangerdb.pipeline.model import RawTable, TextLine
from hangerdb.pipeline.readers.outline import FIGURE_LABEL, TABLE_LABEL, starts_caption

_NOTE = re.compile(r"[-–•●▪*^(\[+]|\d\)")
_LONGEST = 250
_PARAGRAPHS = 3
"""A caption, with what stands between it and its table, has at most this many."""
_CLOSE = 32.0
"""In points."""


class Followed(NamedTuple):
    """A table, and the text up to the next one."""

    table: RawTable
    after: list[TextLine]


def caption(before: Sequence[str]) -> str:
    """A label such as "Table C1:" with the lines after it; else the last line, unless it is a sentence or a note."""
    for count in range(1, min(len(before), _PARAGRAPHS) + 1):
        if TABLE_LABEL.match(before[-count]):
            return " ".join(before[-count:])
    last = before[-1] if before else ""
    is_prose = len(last) > _LONGEST or last.endswith(".") or _NOTE.match(last) or FIGURE_LABEL.match(last)
    return "" if is_prose else last


def take_captions_below(tables: list[Followed]) -> None:
    """Give a table without a label above it the one below it, unless the next table needs that."""
    below = [_label_below(*followed) for followed in tables]
    # A label between two tables is free if the second has one below it too. So start at the end.
    free = [False] * (len(tables) + 1)
    for index, label in reversed(list(enumerate(below))):
        following = tables[index + 1].table if index + 1 < len(tables) else None
        if label:
            free[index] = not following or free[index + 1] or not _leads_to(label, tables[index].table, following)
    for index, (table, _) in enumerate(tables):
        if (label := below[index]) and free[index] and not starts_caption(table.caption):
            table.caption, table.before = label.text, (*table.before, label.text)
            for following, _ in tables[index + 1 : index + 2]:
                at = following.before.index(label.text)
                following.caption = caption(following.before[at + 1 :])
                following.before = following.before[:at] + following.before[at + 1 :]


def _label_below(table: RawTable, after: list[TextLine]) -> TextLine | None:
    """The label that follows the table at once, or after its notes."""
    end = table.cells[-1]
    bottom = end.box[3] if end.box else None
    for line in after[:_PARAGRAPHS]:
        if line.page != end.page or (line.box and bottom is not None and not -5 < line.box[1] - bottom < _CLOSE):
            break
        if starts_caption(line.text):
            return line
        if not _NOTE.match(line.text):
            break
        bottom = line.box[3] if line.box else None
    return None


def _leads_to(label: TextLine, above: RawTable, below: RawTable) -> bool:
    """Whether a label may be the caption of the table after it."""
    if not below.caption.startswith(label.text):
        return False
    end = above.cells[-1].box
    if not (label.box and end and below.box) or below.page != label.page:
        return True
    return below.box[1] - label.box[3] < 2 * (label.box[1] - end[3]) + 6
