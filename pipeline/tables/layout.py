"""The structure of a table, found without a word of the trade: header, sub-headings, body and notes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.tables.cells import FIGURES, Cells, Form, form_of, is_ditto


@dataclass
class Part:
    """Body rows under one header and one sub-heading. A spanning cell stands in each place that it covers."""

    header: list[Cells]
    """Empty where the table starts with its body."""
    body: list[Cells] = field(default_factory=list)
    titles: list[Cell] = field(default_factory=list)
    """Rows of one label above the header, the highest first."""
    subheadings: list[Cell] = field(default_factory=list)


@dataclass
class Layout:
    """A table, cut wherever a header or a sub-heading stands between its rows."""

    parts: list[Part]
    notes: list[str]
    """Rows of one text below the last body row."""


def layout_of(table: RawTable) -> Layout:
    """The parts of a table."""
    rows = [row for index, row in enumerate(filled_rows(table)) if index > 6 or not _numbers_the_columns(row)]
    usual = usual_forms(rows[min(max(len(rows) // 3, _spanned(rows)), len(rows) - 1) :])
    kinds = [_kind(row, usual) for row in rows]
    if "body" not in kinds:  # A list of names and words.
        kinds[1:] = (
            ["label" if kind == "label" else "body" for kind in kinds[1:]]
            if "word" in usual and len(rows) > 2
            else kinds[1:]
        )
    start = _body_start(rows, kinds, usual)
    parts = [_under(rows[:start], Part([]))]
    for is_body, group in groupby(range(start, len(rows)), lambda index: kinds[index] == "body"):
        indices = list(group)
        run = [rows[index] for index in indices]
        only_labels = all(kinds[index] == "label" for index in indices)
        if only_labels and indices[-1] == len(rows) - 1:
            return Layout(_without_ditto(parts), [_only_label(row).text for row in run])
        if not is_body and (following := _next_part(run, parts[-1], only_labels)):
            parts.append(following)
        else:
            parts[-1].body += run
    return Layout(_without_ditto(parts), [])


def _spanned(rows: list[Cells]) -> int:
    """How many rows the label in the corner spans. They are header rows, whatever they hold."""
    return sum(row[0] is rows[0][0] for row in rows[:6]) if len(rows[0]) > 1 else 0


def filled_rows(table: RawTable) -> list[Cells]:
    """The rows, with a spanning cell in each place that it covers. Empty rows and columns are left out."""
    grid = table.grid()
    written = [cell for cell in table.cells if cell.text]
    for cell in written:
        if cell.row_span > 1 or cell.col_span > 1:
            for row in grid[cell.row : cell.row + cell.row_span]:
                row[cell.col : cell.col + cell.col_span] = [cell] * len(row[cell.col : cell.col + cell.col_span])
    rows, columns = sorted({cell.row for cell in written}), sorted({cell.col for cell in written})
    if len(columns) == table.n_cols:
        return [grid[row] for row in rows]
    return [[grid[row][col] for col in columns] for row in rows]


def _numbers_the_columns(row: Cells) -> bool:
    return len(row) > 3 and [cell.text.strip("().") for cell in row] == [str(col + 1) for col in range(len(row))]


def whole_rows(rows: Sequence[Cells]) -> Sequence[Cells]:
    """A sample of the rows, without the few that end early: they may have slipped to the left."""
    sample = [row for row in rows[:24] if not _is_label(row)] or rows[:24]
    whole = [row for row in sample if row[-1].text]
    return whole if 2 * len(whole) > len(sample) else sample


def usual_forms(rows: Sequence[Cells]) -> list[Form]:
    """What each column mostly holds: words, or figures of one form. Rows of a single label do not count."""
    usual: list[Form] = []
    for column in zip(*whole_rows(rows), strict=True):
        counts = Counter([form_of(cell.text) for cell in column])
        figure = max(FIGURES, key=counts.__getitem__)
        is_words = counts["word"] > sum(counts[form] for form in FIGURES)
        usual.append("word" if is_words else figure if counts[figure] else "number" if counts["dash"] else "empty")
    return usual


def _is_label(row: Cells) -> bool:
    first = next(cell for cell in row if cell.text)
    return (first.col_span > 2 or (len(first.text) > 2 and form_of(first.text) == "word")) and all(
        c is first or not c.text for c in row
    )


def _only_label(row: Cells) -> Cell:
    cells = list(dict.fromkeys(cell for cell in row if cell.text))
    return cells[0]._replace(text=" ".join(cell.text for cell in cells))


def _kind(row: Cells, usual: list[Form]) -> str:
    """`label` for a row of one text, `body` where figures stand in the columns of figures, else `words`."""
    forms = [form_of(cell.text) for cell in row]
    if "word" not in forms and "size" not in forms and "measure" not in forms and not _is_label(row):
        return "body" if set(forms) & FIGURES else "words"
    is_pair = len(row) > 5 and forms[:2] == ["word", "number"] and usual[0] == "number" and set(forms[2:]) == {"empty"}
    if _is_label(row) or is_pair:
        return "label"
    held = [(form, wanted) for form, wanted in zip(forms, usual, strict=True) if wanted != "word"]
    figures = sum(form == wanted or form in ("number", "several") for form, wanted in held if form in FIGURES)
    others = sum(form in FIGURES or form == "word" for form, _ in held) - figures
    return "body" if figures >= max(others, 1) or (not others and "dash" in forms and forms[0] == "word") else "words"


def _body_start(rows: list[Cells], kinds: list[str], usual: list[Form]) -> int:
    start = kinds.index("body") if "body" in kinds else len(rows)
    while start < len(rows) - 1 and _heads_columns(rows[: start + 1], usual) and "body" in kinds[start + 1 :]:
        start = kinds.index("body", start + 1)
    return start


def _heads_columns(rows: list[Cells], usual: list[Form]) -> bool:
    """Whether the last row's figures are labels: they tell apart columns that the rows above do not."""
    *above, row = [row for row in rows[:-1] if not _is_label(row) or not row[0].text] + rows[-1:]
    first = next((col for col, cell in enumerate(row) if form_of(cell.text) in FIGURES), 0)
    if not first or not above:
        return bool(first and usual[0] == "number" and row[0].text and not above)
    paths = [path for path, cell in zip(labels_of(above)[first:], row[first:], strict=True) if cell.text]
    is_open = not row[0].text or row[0] is above[-1][0] or not above[-1][0].text
    return (is_open and paths[0] in paths[1:2]) or (usual[first] == "word" and len(paths) > 3)


def _under(rows: list[Cells], before: Part) -> Part:
    """The part that starts with these rows: titles, then the header, then sub-headings."""
    is_wide = [_is_label(row) and (bool(row[0].text) and row[0].row_span == 1) for row in rows]
    start = is_wide.index(False) if False in is_wide else 0
    end = len(rows)
    while end > start and (is_wide[end - 1] or _is_subheading(rows, end - 1)):
        end -= 1
    titles, subheadings = ([_only_label(row) for row in some] for some in (rows[:start], rows[end:]))
    kept = before.subheadings[: max(len(before.subheadings) - len(subheadings), 0)] if subheadings else []
    return Part(rows[start:end] or before.header, [], titles or before.titles, kept + subheadings)


def _is_subheading(rows: list[Cells], index: int) -> bool:
    """`Blank | 320` under a header that has labels there already."""
    row = rows[index]
    is_pair = len(row) > 5 and form_of(row[1].text) == "number" and not any(cell.text for cell in row[2:])
    return bool(index and is_pair and row[0].text)


def _next_part(run: list[Cells], part: Part, only_labels: bool) -> Part | None:
    """The part that rows of words open inside a table. None if they are body rows that hold words."""
    if only_labels:
        kept = part.subheadings[: max(len(part.subheadings) - len(run), 0)]
        return Part(part.header, [], part.titles, kept + [_only_label(row) for row in run])
    known = {cell.text for row in part.header for cell in row} - {""}
    texts = {cell.text for row in run if not _is_label(row) for cell in row} - {""}
    corners = [next((row[0].text for row in rows if not _is_label(row)), "") for rows in (run, part.header)]
    if 2 * len(texts & known) >= len(texts) > 0 or (corners[0] and corners[0] == corners[1]):
        return _under(run, part)
    if len(run) == 1 and all(cell.col_span > 1 for cell in run[0] if cell.text):
        starts = [cell.col for cell in run[0] if cell.text]
        others = [row for row in part.header if [cell.col for cell in row if cell.text] != starts]
        return replace(part, header=[*run, *others], body=[])
    return None


def _without_ditto(parts: list[Part]) -> list[Part]:
    above: Cells | None = None
    rows = [row for part in parts for row in part.body]
    dittos = {text for text in {cell.text for row in rows for cell in row} if len(text) < 8 and is_ditto(text)}
    for row in rows:
        if above and not dittos.isdisjoint([cell.text for cell in row]):
            row[:] = [upper if is_ditto(cell.text) else cell for upper, cell in zip(above, row, strict=True)]
        above = row
    return [part for part in parts if part.body] or parts[:1]


def labels_of(header: Sequence[Cells]) -> list[tuple[Cell, ...]]:
    """The labels over each column, the nearest first.

    Where a row has no spans, as in a transcript, a label also covers the empty cells to its right, as far as the
    label above it reaches. A label of the last row is never spread.
    """
    spans = [any(cell.col_span > 1 for cell in row) for row in header]
    columns: list[list[Cell]] = [[] for _ in header[0]] if header else []
    for row, has_spans in zip(header, spans, strict=True):
        is_last = row is header[-1]
        labels = {col: cell for col, cell in enumerate(row) if cell.text}
        if not is_last:
            labels |= _over_repeats(labels, header[-1]) or _rejoined(labels, header[-1])
        for col in range(1, len(row)) if not (has_spans or is_last) else ():
            is_within = columns[col] == columns[col - 1] and (columns[col] or not any(spans))
            if col not in labels and col - 1 in labels and is_within:
                labels[col] = labels[col - 1]
        for col, cell in labels.items():
            columns[col] += [cell] * (cell not in columns[col])
    return [tuple(reversed(column)) for column in columns]


def _over_repeats(labels: dict[int, Cell], lowest: Cells) -> dict[int, Cell]:
    """Labels that are centred over runs of columns, where the runs repeat and each has one such label."""
    for start, period, end in _repeats([cell.text for cell in lowest]):
        centres: dict[Cell, list[int]] = {}
        for col, cell in labels.items():
            centres.setdefault(cell, []).append(col)
        inside = [(cell, cols) for cell, cols in centres.items() if start <= (cols[0] + cols[-1]) / 2 < end]
        if not inside or (end - start) // period % len(inside) or not any((c[0] - start) % period for _, c in inside):
            continue
        width = (end - start) // len(inside)
        if all(((cols[0] + cols[-1]) / 2 - start) // width == index for index, (_, cols) in enumerate(inside)):
            return {col: inside[(col - start) // width][0] for col in range(start, end)}
    return {}


def _rejoined(labels: dict[int, Cell], lowest: Cells) -> dict[int, Cell]:
    """A label that was cut at the columns below it, where that over a like run of columns is whole."""
    joined: dict[int, Cell] = {}
    for start, period, end in _repeats([cell.text for cell in lowest]):
        runs = [range(first, first + period) for first in range(start, end, period)]
        pieces = [list(dict.fromkeys(labels[col] for col in run if col in labels)) for run in runs]
        for run, cells in (
            zip(runs, pieces, strict=True) if any(len(p) == 1 and p[0].col_span == period for p in pieces) else ()
        ):
            if len(cells) > 1 and all(cell.col_span == 1 for cell in cells):
                joined |= dict.fromkeys(run, cells[0]._replace(text=" ".join(cell.text for cell in cells)))
    return joined


def _repeats(texts: list[str]) -> Iterator[tuple[int, int, int]]:
    """Start, period and end of each run of labels that stands several times in a row."""
    for start, text in enumerate(texts):
        if text and text not in texts[:start] and text in texts[start + 2 :]:
            period = texts.index(text, start + 2) - start
            run, end = texts[start : start + period], start + period
            while texts[end : end + period] == run:
                end += period
            if end > start + period:
                yield start, period, end
                return
