"""The header of a table without rules: where it ends, and which columns each label stands over."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from hangerdb.pipeline.readers.pdf.rules import Rules
from hangerdb.pipeline.readers.pdf.text import Line, is_figure
from hangerdb.pipeline.readers.pdf.unruled.columns import Columns, Entry, entries
from hangerdb.pipeline.readers.pdf.unruled.strips import Place, Strip, rules_between

TALLEST = 9
"""A header has at most this many lines."""
_CLOSE, _WRAPPED = 1.26, 1.4
"""Lines of one label are so many font sizes apart: the first at most, or the second if the rows are further apart."""
_UNRULED = 1.6
"""Or this many, in a table that sets its rows apart with rules."""
_OFF_CENTRE = 0.3
"""How far a label may stand from the middle of its group, as a share of the distance between columns."""
_FLUSH = 1.5
"""Edges this close, in points, line up."""

_Choice = tuple[int, int, float]
"""The first column of a label, the one after its last, and how likely that is."""


@dataclass(eq=False)
class _Label:
    first: int
    last: int
    lines: list[Line]
    """From top to bottom."""
    text: str
    row: int = 0


def header_height(strips: list[Strip], rules: Rules) -> int:
    """How many lines the header has. A header may hold numbers too, but then a rule parts it from the body."""
    left, right = min(strip.start for strip in strips), max(strip.end for strip in strips)
    ruled = [n for n, (a, b) in enumerate(pairwise(strips), 1) if rules_between(rules, a.middle, b.middle, left, right)]
    ruled = [n for n in ruled if _has_several_labels(strips[:n])]
    data = [n for n, strip in enumerate(strips) if strip.is_data and any(map(is_figure, strip.texts[1:]))]
    first = data[0] if data and data[0] <= TALLEST and 3 * len(data) >= len(strips) - data[0] else None
    if first is None:
        return ruled[0] if ruled and ruled[0] <= TALLEST else int(len(strips) > 1)
    for at, following in pairwise([*ruled, len(strips)]):
        in_header, in_band = sum(n < at for n in data), sum(at <= n < following for n in data)
        is_first = at == ruled[0] or not is_figure(strips[first].texts[-1]) or strips[first].start > left + 10
        is_wrapped = at == ruled[0] and first < at and _is_wrapped(strips[: at + 2], first)
        if first < at <= TALLEST and is_first and in_header <= 2 and (in_band > in_header or is_wrapped):
            is_banded = at - 1 in ruled and len(strips[at - 1].parts) == 1 and _is_subheading(strips, at - 1)
            return at - is_banded
    if above := [at for at in ruled if at <= first]:
        first = next((at for at in above if _are_rows(strips[at:first], strips[first])), first)
    else:
        first = next((at for at in range(1, first) if _are_rows(strips[at:first], strips[first], ruled=False)), first)
    while first and len(strips[first - 1].parts) == 1 and first not in ruled and _is_subheading(strips, first - 1):
        first -= 1
    return first


def _has_several_labels(strips: list[Strip]) -> bool:
    return any(len(strip.parts) > 1 for strip in strips) or any(
        b.baseline - a.baseline < 0.85 * a.size for a, b in pairwise(strips)
    )


def _is_wrapped(strips: list[Strip], index: int) -> bool:
    """Whether a line is as close to the one before as in a label, and closer than the last two, which are rows."""
    step = strips[index].baseline - strips[index - 1].baseline if 0 < index < len(strips) - 2 else 1e6
    return step < min(_WRAPPED * strips[index].size, 0.85 * (strips[-1].baseline - strips[-2].baseline))


def _are_rows(strips: list[Strip], data: Strip, *, ruled: bool = True) -> bool:
    """Whether lines between the header and the first line of numbers are sub-headings, or rows with few numbers."""
    rows = [strip for strip in strips if len(strip.parts) > 1]
    alike = all(row.figures and row.start < data.parts[0].end and _is_like(row.texts[0], data.texts[0]) for row in rows)
    return alike and (ruled or (bool(rows) and len(strips[0].parts) > 1))


def _is_like(one: str, other: str) -> bool:
    return any(map(str.isdigit, one)) == any(map(str.isdigit, other))


def _is_subheading(strips: list[Strip], index: int) -> bool:
    """A lone text under the labels may also be the last line of one of them."""
    above = [strip for strip in strips[:index] if len(strip.parts) > 1]
    if not above:
        return strips[index].start < strips[index + 1].parts[0].end
    strip = strips[index]
    goes_on = strip.texts[0][0] in "[(" or strip.texts[0][0].islower() or strip.start > above[-1].parts[0].end
    return not (goes_on and strip.baseline - strips[index - 1].baseline < _WRAPPED * strip.size)


def header_cells(strips: list[Strip], columns: Columns, rules: Rules, body: list[Strip]) -> list[Place]:
    """Each label stands as high as it can, and reaches down to the next one or to the body."""
    pitch = min((b.baseline - a.baseline for a, b in pairwise(body) if a.is_data and b.is_data), default=1e6)
    stacks: list[list[_Label]] = [[] for _ in columns.extents]
    ruled = sum(bool(rules_between(rules, a.middle, b.middle, *columns.extents[-1])) for a, b in pairwise(body))
    for n, strip in reversed(list(enumerate(strips))):
        is_staggered = n > 0 and strip.baseline - strips[n - 1].baseline < 0.85 * strip.size
        leading = max(_CLOSE * strip.size, min(_WRAPPED * strip.size, 0.95 * pitch))
        _add_line(
            strip,
            stacks,
            columns,
            rules,
            _UNRULED * strip.size if ruled > 0.2 * len(body) + 1 else leading,
            is_staggered=is_staggered,
        )
    labels = sorted({label: 0 for stack in stacks for label in stack}, key=lambda label: label.lines[0].baseline)
    under: dict[_Label, list[_Label]] = {label: [] for label in labels}
    over: dict[_Label, list[_Label]] = {label: [] for label in labels}
    for lower, upper in (pair for stack in stacks for pair in pairwise(stack)):
        under[upper].append(lower)
        over[lower].append(upper)
    for label in labels:
        label.row = max((upper.row + 1 for upper in over[label]), default=0)
    height = max((label.row + 1 for label in labels), default=0)
    places = []
    for label in labels:
        rows = min((lower.row for lower in under[label]), default=height) - label.row
        top = max((_between(upper, label) for upper in over[label]), default=strips[0].top)
        end = min((_between(label, lower) for lower in under[label]), default=(strips[-1].middle + body[0].middle) / 2)
        words = [word for line in label.lines for word in line.words]
        places.append(Place(label.row, label.first, max(rows, 1), label.last - label.first, top, end, words))
    return places


def _between(upper: _Label, lower: _Label) -> float:
    return (upper.lines[-1].baseline + lower.lines[0].baseline - 0.6 * lower.lines[0].size) / 2


def _add_line(
    strip: Strip, stacks: list[list[_Label]], columns: Columns, rules: Rules, leading: float, *, is_staggered: bool
) -> None:
    """Put a line's labels on top of those below. Each is a further line of one of them, or heads a group of them.

    A line is staggered if another stands only half a line above it, as where labels of one and two lines are centred.
    """
    names_columns = not any(stacks) and 2 * len(strip.parts) >= len(stacks) - 1
    found = entries(strip, columns, labels=names_columns)
    options: list[list[_Choice]] = []
    for entry in found:
        below = stacks[entry.first][-1] if stacks[entry.first] else None
        is_rest = is_staggered or (entry.text[0].isalpha() and _is_rest(entry.text))
        is_lowest = not any(stacks[col] for col in entry.cols) and (names_columns or any(stacks) or is_rest)
        choices = [(entry.first, entry.last, 0.0)]
        if not is_lowest or not columns.under(entry.part):
            choices += _groups(entry, found, stacks, columns, rules)
        if below and _is_next_line(entry, below, rules, leading) and _wraps(entry, found, below, choices, columns):
            choices = [(below.first, below.last, -1.0)]
        options.append(choices)
    for entry, (first, last, weight) in zip(found, _best(options), strict=True):
        if weight == -1:
            stacks[first][-1].lines.insert(0, entry.part)
            stacks[first][-1].text = f"{entry.text} {stacks[first][-1].text}"
        else:
            label = _Label(first, last, [entry.part], entry.text)
            for stack in stacks[first:last]:
                stack.append(label)


def _is_rest(text: str) -> bool:
    return text[0] in "[(" or (text[:2].isalpha() and text[:2].islower())


def _is_next_line(entry: Entry, below: _Label, rules: Rules, leading: float) -> bool:
    """Whether a text stands over a label as the line before it would."""
    part, line = entry.part, below.lines[0]
    if entry.last > below.last or line.baseline - part.baseline > leading:
        return False
    if rules_between(rules, part.baseline - 0.3 * part.size, line.baseline - 0.3 * line.size, part.start, part.end):
        return False
    offsets = part.start - line.start, part.end - line.end, (part.start + part.end - line.start - line.end) / 2
    return min(map(abs, offsets)) < 0.8 * part.size


def _wraps(entry: Entry, others: list[Entry], below: _Label, choices: list[_Choice], columns: Columns) -> bool:
    """Whether it is that line, and not the label of a group with the other in its middle."""
    part, line = entry.part, below.lines[0]
    wider = [weight for first, last, weight in choices if last - first > below.last - below.first and weight > 0]
    goes_on = _is_rest(below.text)
    starts = [columns.extents[0][0], *columns.cuts, columns.extents[-1][1]]
    fits_one_line = part.end - part.start + line.end - line.start < starts[below.last] - starts[below.first]
    repeats = sum(other.text == entry.text for other in others) > 1
    if wider and max(wider) >= len(columns.extents):
        return goes_on and repeats
    return not wider or goes_on or (not fits_one_line and line.baseline - part.baseline < _WRAPPED * part.size)


def _groups(
    entry: Entry, line: list[Entry], stacks: list[list[_Label]], columns: Columns, rules: Rules
) -> Iterator[_Choice]:
    """The groups of columns that a label may head. Rules tell best; then labels that repeat; then its position."""
    extents, part, count = columns.extents, entry.part, len(columns.extents)
    index = line.index(entry)
    low = line[index - 1].last if index else 0
    high = line[index + 1].first if index + 1 < len(line) else count
    tops = [stack[-1] if stack else None for stack in stacks]
    # A label at about the same height, or none at all, leaves no room for a group above it.
    drops = [top.lines[0].baseline - part.baseline if top else 0.0 for top in tops]
    least = max(1.02 * part.size, min(0.7 * median(drops), 1.3 * part.size))
    free = [not any(tops) or drop > least for drop in drops]
    texts = [" ".join(label.text for label in stack) for stack in stacks]
    pitch = (extents[-1][1] - extents[0][0]) / count
    side = sum(columns.sides[1:]) / (count - 1)
    edges = _cell_edges(columns, side)
    # A label exactly over one column heads a group only if it is about as exactly over that.
    own_off = abs(sum(extents[entry.first]) - part.start - part.end) / 2 / pitch
    ruled = _ruled_group(entry, line, columns, rules)
    for first in range(low, entry.first + 1):
        for last in range(entry.last, high + 1):
            ends = tops[first], tops[last - 1]
            if (ends[0] and ends[0].first < first) or (ends[1] and ends[1].last > last):
                continue
            if (first, last) == ruled:
                yield first, last, 3.0 * count
            if not all(free[first:last]):
                continue
            middles = extents[first][0] + extents[last - 1][1], edges[first] + edges[last]
            off = min(abs(middle - part.start - part.end) for middle in middles) / 2 / pitch
            is_flush = first == entry.first and abs(part.start - extents[first][0]) < _FLUSH
            width = last - first - (first == 0 and not columns.numeric[0])
            if _repeats(texts, first, last) and (off < 2 * _OFF_CENTRE or is_flush):
                yield first, last, count + width - min(off, 1)
            elif is_flush and side < -0.5:
                yield first, last, float(width if first else 0)
            elif off < (_OFF_CENTRE if own_off > 0.03 else 0.12):
                yield first, last, max(0.0, width - 1 - 2 * off)
            elif is_flush and last == high and first and abs(part.end - extents[first][1]) > _FLUSH:
                yield first, last, 0.4


def _cell_edges(columns: Columns, side: float) -> list[float]:
    """Where the edges of the cells would be. Text that is set flush stands close to one of them."""
    extents = columns.extents
    if side > 0.5:
        return [extents[0][0], *(end for _, end in extents)]
    if side < -0.5:
        return [*(start for start, _ in extents), max(extents[-1][1], 2 * extents[-1][0] - extents[-2][0])]
    return [extents[0][0], *columns.cuts, extents[-1][1]]


def _repeats(texts: list[str], first: int, last: int) -> bool:
    """Whether the same labels stand again beside these."""
    own, width = texts[first:last], last - first
    return len(set(own)) > 1 and own in (texts[max(0, first - width) : first], texts[last:][:width])


def _ruled_group(entry: Entry, line: list[Entry], columns: Columns, rules: Rules) -> tuple[int, int] | None:
    """The columns of a short rule under the label, or between upright rules beside it, if it has those to itself."""
    part, left, right = entry.part, columns.extents[0][0], columns.extents[-1][1]
    below = rules_between(rules, part.baseline - 0.3 * part.size, part.baseline + 1.1 * part.size, part.start, part.end)
    stretches = [rule[1:] for rule in below[:1] if rule.start > columns.extents[0][1] or rule.end < right - 20]
    if walls := [rule.at for rule in rules.vertical if rule.start < part.baseline - 0.3 * part.size < rule.end]:
        start = max((x for x in walls if x < part.start + 1), default=left)
        stretches.insert(0, (start, min((x for x in walls if x > part.end - 1), default=right)))
    for start, end in stretches:
        cols = [col for col, extent in enumerate(columns.extents) if 2 * start < sum(extent) < 2 * end]
        alone = sum(2 * start < other.part.start + other.part.end < 2 * end for other in line) == 1
        if cols and alone and len(cols) < len(columns.extents):
            return cols[0], cols[-1] + 1
    return None


def _best(options: list[list[_Choice]]) -> list[_Choice]:
    """One choice for each label, so that none overlap and the weights add up to the most."""
    reached: dict[int, tuple[float, list[_Choice]]] = {0: (0.0, [])}
    for choices in options:
        following: dict[int, tuple[float, list[_Choice]]] = {}
        for first, last, weight in choices:
            for end, (total, chosen) in reached.items():
                # Two parts of a line may go on in one label. Nothing else may overlap.
                total += weight + 0.1 * (end == first) - (1e6 if end > first and weight != -1 else 0)
                if last not in following or total > following[last][0]:
                    following[last] = total, [*chosen, (first, last, weight)]
        reached = following
    return max(reached.values())[1]
