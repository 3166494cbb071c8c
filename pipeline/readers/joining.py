"""Join the parts of a table that runs over pages. In doubt, two grids stay two tables."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.readers.outline import TABLE_LABEL

Row = list[str]

_NUMBER = re.compile(r"[-+±=≤≥<>Ø ]*\d[\d.,/ –-]*(?:\^\{.*\})?")
_CONTINUED = re.compile(
    r"\(?\b(?:(?:continued|continues|continuation|cont'?d?|concluded|fortsetzung|fortgesetzt|forts|suite(?: et fin)?"
    r"|fortsat|fortsættes|fortsættelse|fortsättning|fortsätter|fortsatt|fortsettelse|fortsetter|ci[aą]g dalszy|c\.? ?d"
    r"|kontynuacja|segue|seguito|continua|continuazione|continuación|continúa|vervolg|wordt vervolgd)\b\.?"
    # "on the next page", "von Seite 4", "de la page précédente"
    r"(?:(?: \w+){0,3} (?:page|seite|side|sida|stron\w+|p[aá]gina|bladzijde)\b(?: \w+)?)?"
    r"(?: (?:of|von|der|du|af|av|della|de la|van)\b(?= tab))?)\)?",
    re.IGNORECASE,
)
_LONGEST = 600
"""A caption with "continued" has no more letters than this."""
_HEADER = 6
"""A header has at most this many rows."""
_SAMPLE = 8
"""How many of a table's rows tell what its body looks like."""
_LEAD = 3
"""How many of a grid's first rows must look like that body."""
_SAME_EDGE = 2.5
"""In points."""


def only_says_continued(table: RawTable, between: Sequence[str]) -> bool:
    """Whether the text after a table is nothing, or no more than its caption again with "continued"."""
    text = " ".join(between)
    if len(text) > _LONGEST or not _CONTINUED.search(text):
        return not text
    label, earlier = TABLE_LABEL.search(text), TABLE_LABEL.match(table.caption)
    if label and not (earlier and earlier[1] == label[1]):
        return False
    return _title(text) in ("", _title(table.caption)) or bool(label and _title(text) in _title(table.caption))


def join(table: RawTable, part: RawTable, cut_by_page: bool) -> bool:
    """Add the rows of `part` to `table` if they continue it, and say whether they did.

    `cut_by_page` says that the table ran down to the foot of its page, and the part stands on the next.
    """
    top, rest = _on_one_grid(table, part)
    if top.n_cols != rest.n_cols:
        return False
    above, below = _ends(top), _ends(rest)
    repeated = _repeated_rows(above, below)
    if repeated == len(below):
        return False
    if _holds_data(above):
        continues = _continues_data(above, below, repeated)
    else:
        continues = _continues_words(above, below, repeated, cut_by_page and _ruled_alike(top, rest))
    if continues:
        while repeated > 1 and below[repeated - 1][0] and not any(below[repeated - 1][1:]):
            repeated -= 1  # A sub-heading under the header holds for the rows below it, so it stays.
        shift = top.n_rows - repeated
        top.cells += [
            tuple.__new__(Cell, (cell[0], cell[1] + shift, *cell[2:])) for cell in rest.cells if cell[1] >= repeated
        ]
        table.cells, table.n_rows, table.n_cols = top.cells, shift + rest.n_rows, top.n_cols
    return continues


def _title(caption: str) -> str:
    return re.sub(r"\W", "", TABLE_LABEL.sub("", _CONTINUED.sub("", caption))).casefold()


def _ends(table: RawTable) -> list[Row]:
    """The first and the last rows. Those between tell nothing more, and may be thousands."""
    head = _HEADER + _SAMPLE
    left_out = table.n_rows - head - _SAMPLE
    if left_out <= 0:
        return table.rows()
    start, end = (bisect_left(table.cells, row, key=lambda cell: cell.row) for row in (head, head + left_out))
    cells = table.cells[:start] + [cell._replace(row=cell.row - left_out) for cell in table.cells[end:]]
    return RawTable(cells, head + _SAMPLE, table.n_cols).rows()


def _on_one_grid(table: RawTable, part: RawTable) -> tuple[RawTable, RawTable]:
    """Both with the same columns, where spans in the few rows of one hide rules that the other shows."""
    if table.n_cols == part.n_cols:
        return table, part
    return _on_grid_of(table, part), _on_grid_of(part, table)


def _on_grid_of(coarse: RawTable, fine: RawTable) -> RawTable:
    if coarse.n_cols >= fine.n_cols or coarse.n_rows > _LEAD or not (places := _places(coarse, fine)):
        return coarse

    def widened(cell: Cell) -> Cell:
        return cell._replace(col=places[cell.col], col_span=places[cell.col + cell.col_span] - places[cell.col])

    return replace(coarse, cells=list(map(widened, coarse.cells)), n_cols=fine.n_cols)


def _places(coarse: RawTable, fine: RawTable) -> list[int]:
    """For each upright rule of one grid, the number of the other's rule that it lines up with. Empty unless all do."""
    own, other = _edges(coarse), _edges(fine)
    places = [place for edge in own for place, there in enumerate(other) if abs(edge - there) < _SAME_EDGE]
    return places if own and len(places) == len(own) and places[-1] == fine.n_cols else []


def _edges(table: RawTable) -> list[float]:
    """Where the columns start and the last one ends, from the table's left edge. Empty if that is not known."""
    cells = [(cell, cell.box) for cell in table.cells if cell.box and cell.page == table.page]
    edges = {cell.col + cell.col_span: box[2] for cell, box in cells} | {cell.col: box[0] for cell, box in cells}
    return [edges[col] - edges[0] for col in sorted(edges)] if len(edges) == table.n_cols + 1 else []


def _ruled_alike(table: RawTable, part: RawTable) -> bool:
    return all(abs(a - b) < _SAME_EDGE for a, b in zip(_edges(table), _edges(part), strict=False))


def _repeated_rows(above: list[Row], below: list[Row]) -> int:
    """How many rows both start with, however their words are broken."""
    same = [_squeezed(upper) == _squeezed(lower) for upper, lower in zip(above, below, strict=False)]
    return [*same, False].index(False)


def _squeezed(row: Row) -> Row:
    return [text.replace(" ", "") for text in row]


@lru_cache(maxsize=4096)
def _kind(text: str) -> str:
    if not text.strip("-–— "):
        return "dash" if text else "empty"
    return "number" if _NUMBER.fullmatch(text) else "word"


def _is_numeric(row: Row) -> bool:
    kinds = list(map(_kind, row))
    return "number" in kinds and kinds.count("number") + kinds.count("dash") >= kinds.count("word") / 2


def _holds_data(rows: list[Row]) -> bool:
    """Whether the table is one of numbers. A text table with a numbered row here and there is not."""
    numeric = [row for row in rows if _is_numeric(row)]
    return len(numeric) > len(rows) / 2 or any(list(map(_kind, row)).count("number") > 1 for row in numeric)


def _header_height(rows: list[Row]) -> int:
    """The rows down to the last of the first few that holds mostly words."""
    wordy = [index for index, row in enumerate(rows[:_HEADER]) if not _is_numeric(row) and any(row)]
    return wordy[-1] + 1 if wordy else 0


def _continues_words(above: list[Row], below: list[Row], repeated: int, cut_by_page: bool) -> bool:
    """Words do not tell whether rows belong together: only a page's end between like grids does."""
    if len(above) > _LEAD and not repeated and _holds_data(below) and _header_height(below):
        return False
    return cut_by_page


def _continues_data(above: list[Row], below: list[Row], repeated: int) -> bool:
    header = _header_height(above)
    body, rest = above[max(repeated, min(header, len(above) - 1)) :], below[repeated:]
    if repeated > header or not _fits(body, rest) or _mirrors_header(above, repeated, rest[0]):
        return False
    return not _starts_over(body, rest, has_header=repeated > 0)


def _fits(body: list[Row], rows: list[Row]) -> bool:
    """Whether the first rows have numbers, not words, where the body has numbers."""
    columns = [list(map(_kind, column)) for column in zip(*body[-_SAMPLE:], strict=True)]
    numeric = [index for index, kinds in enumerate(columns) if kinds.count("number") > kinds.count("word")]
    for row in rows[:_LEAD]:
        kinds = [_kind(row[index]) for index in numeric]
        if 2 * kinds.count("word") > kinds.count("number") + kinds.count("dash"):
            return False
    return _is_numeric(rows[0])


def _starts_over(body: list[Row], rows: list[Row], has_header: bool) -> bool:
    """Whether the rows go back to sizes that the body has been through, as another table for those sizes does."""
    key = next((index for index, column in enumerate(zip(*body, strict=True)) if len(set(column) - {""}) > 1), None)
    if key is None:
        return False
    first = next(row for row in body if row[key])
    alike = [row[key] for row in rows[:_LEAD] if row[:key] == first[:key]]
    return first[key] in alike or (has_header and _falls_back([row[key] for row in body], alike))


def _falls_back(keys: list[str], following: list[str]) -> bool:
    sizes, later = ([int(key) for key in some if key.isdecimal()] for some in (keys, following))
    rising = len(sizes) > 1 and all(a <= b for a, b in pairwise(sizes))
    return rising and bool(later) and max(later) < sizes[-1]


def _mirrors_header(above: list[Row], index: int, row: Row) -> bool:
    """Whether the row is built like the one at its place above, and unlike the body: a header with other numbers."""
    if index >= len(above) - 1:
        return False
    kinds = list(map(_kind, row))
    return kinds == list(map(_kind, above[index])) and all(kinds != list(map(_kind, r)) for r in above[index + 1 :])
