"""Find the lines of a page that form tables: those between like rules, and runs of lines with numbers."""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median, median_low
from typing import NamedTuple

from hangerdb.pipeline.readers.outline import FIGURE_LABEL, starts_caption
from hangerdb.pipeline.readers.pdf.drawings import is_dimension
from hangerdb.pipeline.readers.pdf.glyphs import Array, Word
from hangerdb.pipeline.readers.pdf.rules import Rules
from hangerdb.pipeline.readers.pdf.text import is_figure
from hangerdb.pipeline.readers.pdf.unruled.columns import find_cuts
from hangerdb.pipeline.readers.pdf.unruled.header import TALLEST
from hangerdb.pipeline.readers.pdf.unruled.strips import Strip, find_strips, strip_of

_PITCH, _BLANK_ROW = 3.2, 4.6
"""Lines of a table are at most this many font sizes apart: any two, and two like rows or two between rules."""
_CAPTION = 4
"""A caption has at most this many lines."""
_BELOW_CAPTION = 6.0
"""In font sizes."""
_WIDE = 6
"""So many numbers side by side at the top of a page are the rest of a table."""
_SAME_END = 6.0
"""Rules whose ends are this close, in points, belong to one table."""
_ITEM = re.compile(r"\W|\(?\w{1,2}[.)]|\d+(?:\.\d+)*\.?|\^\{.*\}|\[\d+\]|o")
_CLAUSE = re.compile(r"\d\.\d{1,2} [A-Z][a-z]")
"""An ETA sets the clauses on a product's performance in two columns. They are prose all the same."""
_NOTE = re.compile(r"\^|\*|\(?\d\)|(?i:notes?|sources?)\b")


class _Lane(NamedTuple):
    """An upright stretch of the page, and the heights of the rules that run right across it."""

    start: float
    end: float
    ys: list[float]


def find_regions(words: list[Word], rules: Rules, drawn: Array, first_ruled: float) -> Iterator[list[Strip]]:
    """The lines of each table.

    `drawn` holds the points at which a drawing has slanted or curved lines. The page's first ruled table starts at
    the height `first_ruled`, so nothing below that is the rest of a table from the page before.
    """
    lanes = _ruled_lanes(rules)
    strips = find_strips(words, rules.vertical)
    for lane in [*lanes, None]:
        if not any(len(strip.parts) > 1 for strip in strips):
            return
        for panel in _panels(_within(strips, lane) if lane else strips):
            own = lane or _Lane(min(strip.start for strip in panel), max(strip.end for strip in panel), [])
            for region in _tables(panel, own, rules, drawn, first_ruled):
                if not (lane and _is_cut_out(region, strips, lane, lanes)):
                    yield region
                    strips = _without(strips, region)


def _ruled_lanes(rules: Rules) -> list[_Lane]:
    """The widest first, so that the short rules of a header are not taken for a table of their own."""
    lanes: list[_Lane] = []
    for at, start, end in sorted(rules.horizontal, key=lambda rule: rule.start - rule.end)[:400]:
        like = (lane for lane in lanes if max(abs(lane.start - start), abs(lane.end - end)) < _SAME_END)
        if lane := next(like, None):
            lane.ys.append(at)
        elif end - start > 60:
            lanes.append(_Lane(start, end, [at]))
    return [lane._replace(ys=sorted(lane.ys)) for lane in lanes if max(lane.ys) - min(lane.ys) > 8]


def _within(strips: list[Strip], lane: _Lane) -> list[Strip]:
    kept = ([part for part in strip.parts if part.start < lane.end and lane.start < part.end] for strip in strips)
    return [s if len(own) == len(s.parts) else strip_of(own) for s, own in zip(strips, kept, strict=True) if own]


def _without(strips: list[Strip], region: list[Strip]) -> list[Strip]:
    used = {id(part) for strip in region for part in strip.parts}
    kept = ([part for part in strip.parts if id(part) not in used] for strip in strips)
    return [s if len(own) == len(s.parts) else strip_of(own) for s, own in zip(strips, kept, strict=True) if own]


def _is_cut_out(region: list[Strip], strips: list[Strip], lane: _Lane, lanes: list[_Lane]) -> bool:
    """Whether the rows go on beside the rules, as where only some columns are ruled."""
    top, bottom = region[0].top - 20, region[-1].bottom + 20
    near = [other for other in lanes if sum(top < y < bottom for y in other.ys) > 1]
    apart = [other for other in near if other.start > lane.end + 8 or other.end < lane.start - 8]
    rows = {round(strip.baseline) for strip in region if len(strip.parts) > 1}
    beside = {
        round(strip.baseline)
        for strip in strips
        for part in strip.parts
        if len(part.words) < 5 and not any(part.start < one.end and one.start < part.end for one in [lane, *apart])
    }
    return len(rows & beside) > 0.7 * len(rows)


def _panels(strips: list[Strip]) -> list[list[Strip]]:
    """The lines, parted where two captions stand side by side over a gap that runs down between their tables."""
    for index, strip in enumerate(strips):
        second = next((n for n, text in enumerate(strip.texts) if n and starts_caption(text)), None)
        if second is None or not strip.is_caption:
            continue
        gaps, end = [(strip.parts[second - 1].end, strip.parts[second].start)], index
        for below in strips[index:]:
            edges = [-1e6, *(edge for part in below.parts for edge in (part.start, part.end)), 1e6]
            narrowed = [(max(a, c), min(b, d)) for a, b in gaps for c, d in zip(edges[::2], edges[1::2], strict=True)]
            if not (narrowed := [(a, b) for a, b in narrowed if b - a > strip.size]):
                break
            gaps, end = narrowed, end + 1
        if gaps:
            # Captions that start at their table's left edge tell more than the width of a gap.
            start = strip.parts[second].start
            cut = sum(max(gaps, key=lambda gap: (gap[1] - gap[0]) * (3 if start - gap[1] < 10 else 1))) / 2
            left, right = (_within(strips[index:end], _Lane(*side, [])) for side in ((-1e6, cut), (cut, 1e6)))
            return [own for own in (strips[:index], left, *_panels(right), *_panels(strips[end:])) if own]
    return [strips] if strips else []


def _tables(strips: list[Strip], lane: _Lane, rules: Rules, drawn: Array, first_ruled: float) -> Iterator[list[Strip]]:
    floor = 0
    runs = _runs(strips, lane)
    for (first, end), (ceiling, _) in pairwise([*runs, (len(strips), 0)]):
        body = strips[first:end]
        cuts = find_cuts([strip for strip in body if len(strip.parts) > 1], rules)
        top, end = _top(strips, first, floor, lane), _end(strips, first, end, ceiling, cuts, lane)
        region = _without_prose_beside(strips[top:end], cuts)
        gaps = (n for n in range(top, floor, -1) if not _is_near(strips[n - 1], strips[n], _BELOW_CAPTION))
        above, below = strips[max(next(gaps, floor), top - _CAPTION) : top], strips[end : end + 1]
        tops_page = top <= _CAPTION and strips[top].top < first_ruled
        if cuts and region and _is_table(region, above, below, lane, cuts, drawn, tops_page=tops_page):
            yield region
            floor = end


def _is_prose(strip: Strip, start: float, end: float) -> bool:
    width = end - start
    long = (part for part in strip.parts if len(part.words) >= 6 and part.end - part.start > 0.6 * width)
    return not strip.is_data and any(part.start < start + 0.15 * width for part in long)


def _is_near(above: Strip, below: Strip, limit: float = _PITCH) -> bool:
    return below.baseline - above.baseline < limit * max(above.size, below.size)


def _is_enclosed(strip: Strip, lane: _Lane) -> bool:
    inside = lane.start - 12 < strip.start and strip.end < lane.end + 12
    return bool(lane.ys) and lane.ys[0] < strip.middle < lane.ys[-1] and inside


def _runs(strips: list[Strip], lane: _Lane) -> list[tuple[int, int]]:
    """The runs of rows. Sub-headings, wrapped texts and rows of words may stand between two of them."""
    runs: list[tuple[int, int]] = []
    for index, strip in enumerate(strips):
        is_ruled_row = _is_enclosed(strip, lane) and len(strip.parts) > 1 and not _is_prose(strip, *lane[:2])
        if strip.is_caption or not (strip.is_data or is_ruled_row) or _is_listed(strip):
            continue
        if runs and _goes_on(strips[runs[-1][0] : runs[-1][1]], strips[runs[-1][1] : index + 1], lane):
            runs[-1] = runs[-1][0], index + 1
        else:
            runs.append((index, index + 1))
    return runs


def _is_listed(strip: Strip) -> bool:
    """An item of a list, a numbered heading or a footnote."""
    if len(strip.parts) != 2 or is_figure(strip.texts[1]) or not _ITEM.fullmatch(strip.texts[0]):
        return False
    return not strip.texts[0].isdigit() or strip.parts[1].start - strip.start < 4 * strip.size


def _goes_on(run: list[Strip], following: list[Strip], lane: _Lane) -> bool:
    """Whether the last of the following lines is a further row of the run."""
    last, between, row = run[-1], following[:-1], following[-1]
    ys = [y for y in lane.ys if last.middle < y < row.middle]
    enclosed = _is_enclosed(last, lane) and _is_enclosed(row, lane)
    alike = len(last.parts) == len(row.parts) and last.is_data and row.is_data
    limit = _BLANK_ROW if enclosed or alike else _PITCH
    if any(strip.is_caption for strip in between) or not all(_is_near(*p, limit) for p in pairwise([last, *following])):
        return False
    if any(b - a > 0.9 * row.size and not any(a < s.middle < b for s in between) for a, b in pairwise(ys)):
        return alike  # The rule under one table and the rule over the next, or a row that was struck out.
    start, end = (lane.start, lane.end) if enclosed else (min(last.start, row.start), max(last.end, row.end))
    stub = min(last.parts[1].start, row.parts[1].start)  # A long label is wrapped before the second column.
    prose = [strip for strip in between if _is_prose(strip, start, end) and strip.end > stub]
    if len(prose) > 1 or (prose and (not row.is_data or _NOTE.match(prose[0].texts[0]))):
        return False
    if 2 * sum(strip.is_data for strip in run[-4:]) > len(run[-4:]) and _starts_again(last, following):
        return False
    if enclosed:
        return len(between) <= 8
    overlaps = [sum(a.start < b.end and b.start < a.end for b in row.parts) for a in last.parts]
    fits = 2 * overlaps.count(1) >= min(len(last.parts), len(row.parts))
    return sum(len(strip.parts) == 1 for strip in between) <= 4 and (fits or not between)


def _starts_again(last: Strip, following: list[Strip]) -> bool:
    """Whether a line of labels comes after a title or a gap."""
    for above, strip in pairwise([last, *following]):
        if len(strip.parts) >= max(2, len(last.parts) / 2) and not strip.figures and not strip.texts[0][0].islower():
            return len(above.parts) == 1 or not _is_near(above, strip, 2.4)
    return False


def _top(strips: list[Strip], first: int, floor: int, lane: _Lane) -> int:
    """The first line of the header above a run: the highest that has several parts, short of a caption or prose."""
    start, end = (lane.start, lane.end) if lane.ys else (strips[first].start, strips[first].end)
    top = first
    for index in range(first - 1, max(floor, first - TALLEST) - 1, -1):
        strip, below = strips[index], strips[index + 1]
        wide = len(strip.parts) == 1 and strip.end - strip.start > 0.6 * (end - start) and strip.start < start + 20
        limit = _BLANK_ROW if index == first - 1 and len(strip.parts) == len(below.parts) else _PITCH
        if (
            not _is_near(strip, below, limit)
            or strip.is_caption
            or wide
            or _is_prose(strip, start, end)
            or _is_listed(strip)
        ):
            break
        has_header = any(len(own.parts) > 1 and not own.is_data for own in strips[top : first + 1])
        under_rule = any(0 < strip.middle - y < 2 * strip.size for y in lane.ys)
        if has_header and not under_rule and any(strip.middle < y < below.middle for y in lane.ys[:1]):
            break
        after_caption = index > 0 and strips[index - 1].is_caption and _is_near(strips[index - 1], strip, 1.5)
        spans = top == index + 1 and strip.start > strips[first].parts[0].end and _is_near(strip, below, 2)
        if len(strip.parts) > 1 or (under_rule and _is_enclosed(strip, lane)) or (spans and not after_caption):
            top = index
    return top


def _end(strips: list[Strip], first: int, end: int, ceiling: int, cuts: list[float], lane: _Lane) -> int:
    """The line after the last row. Rows of words, and the rest of a wrapped text, may follow the last numbers."""
    rows = [strip for strip in strips[first:end] if len(strip.parts) > 1]
    steps = [below.baseline - above.baseline for above, below in pairwise(rows)] or [2 * rows[0].size]
    closing = next((y for y in lane.ys if y > strips[end - 1].middle), None)
    for index in range(end, ceiling):
        above, strip = strips[index - 1], strips[index]
        step = strip.baseline - above.baseline
        crossing = sum(part.start < cut < part.end for part in strip.parts for cut in cuts)
        outside = strip.end < min(row.start for row in rows) or strip.start > max(row.end for row in rows)
        if strip.is_caption or outside or _NOTE.match(strip.texts[0]) or step > 1.3 * max(*steps, strip.size):
            break
        is_inside = closing is not None and strip.middle < closing < strips[end - 1].middle + 5 * strip.size
        if closing is not None and strips[end - 1].middle < closing < strip.middle and len(strip.parts) <= len(cuts):
            break
        is_row = len(strip.parts) > max(1, len(cuts) / 2) and 3 * crossing <= len(cuts) and not _is_listed(strip)
        is_rest = (
            index == end
            and not crossing
            and step < 1.4 * strip.size
            and strip.texts[0][0] in "(abcdefghijklmnopqrstuvwxyz"
        )
        if is_row or is_rest or (is_inside and not crossing):
            end = index + 1
        elif len(strip.parts) > 1 or index > end:
            break
    return end


def _without_prose_beside(region: list[Strip], cuts: list[float]) -> list[Strip]:
    """On a page of two columns, running text stands in line with the rows."""
    for start, end in ((-1e6, cuts[0]), (cuts[-1], 1e6)) if len(cuts) > 1 else ():
        parts = [part for strip in region for part in strip.parts if start <= part.start and part.end <= end]
        running = sum(part.words[0].text[0].islower() for part in parts)
        is_prose = len(parts) > 3 and median(len(part.words) for part in parts) >= 7 and running > 0.6 * len(parts)
        if is_prose and sum(strip.is_data for strip in region) > 0.4 * len(region):
            return _within(region, _Lane(end, 1e6, []) if start < -1e5 else _Lane(-1e6, start, []))
    return region


def _is_table(
    region: list[Strip],
    above: list[Strip],
    below: list[Strip],
    lane: _Lane,
    cuts: list[float],
    drawn: Array,
    *,
    tops_page: bool,
) -> bool:
    """Lists, drawings and charts have texts in rows too. Without a caption and rules, a table needs more numbers."""
    rows = [strip for strip in region if len(strip.parts) > 1]
    data = [strip for strip in rows if strip.is_data]
    top, bottom, size = region[0].middle, region[-1].middle, region[0].size
    ruled = sum(top - 2.5 * size < y < bottom + 2.5 * size for y in lane.ys)
    clean = [row for row in rows if not any(part.start < cut < part.end for part in row.parts for cut in cuts)]
    if (lane.ys and ruled < 2) or 2 * len(clean) < len(rows) or not rows:
        return False
    labels = [*above, *(strip for strip in below if data and _is_near(region[-1], strip))]
    if any(strip.is_caption for strip in labels) and not any(FIGURE_LABEL.match(strip.texts[0]) for strip in above):
        return len(rows) > 1
    start, end = min(strip.start for strip in region), max(strip.end for strip in region)
    in_drawing = ((drawn > (start, top)) & (drawn < (end, bottom))).all(axis=1).sum() > 2
    filled = sum(len(strip.parts) for strip in rows) / len(rows) / (len(cuts) + 1)
    if all(is_dimension(text) for strip in region for text in strip.texts) and rows[0].is_data:
        in_drawing |= (
            not tops_page or filled < 0.9 or len(cuts) < 2 or len({*map(str, (r.texts for r in rows))}) < len(rows)
        )
    if in_drawing or filled < (0.4 if ruled > 3 else 0.55) or _is_axis(data) or 4 * len(rows) < len(region):
        return False
    if lane.ys:
        under_header = any(region[0].middle < y < rows[min(3, len(rows) - 1)].middle for y in lane.ys)
        has_clauses = any(_CLAUSE.match(" ".join(strip.texts)) and strip.figures < 2 for strip in region)
        return len(rows) > 2 and (2 * len(data) >= len(rows) or (ruled > 2 and under_header and not has_clauses))
    # Dirt on a scan reads as dashes.
    texts = [text for strip in data for text in strip.texts]
    if 3 * sum(is_figure(text) and any(map(str.isdigit, text)) for text in texts) <= len(texts):
        return False
    has_header, widths = not rows[0].is_data, sorted(len(strip.parts) for strip in data)
    if widths[-1] >= _WIDE and (has_header or tops_page):
        return True
    if widths[len(data) // 2] == 2:
        return (
            has_header
            and len(data) >= 4
            and len(data) >= min(len(region) - 2, 0.65 * len(region))
            and not _is_contents(data)
        )
    return len(data) >= 3 and (has_header or tops_page or widths[len(data) // 2] > 3) and not _is_contents(data)


def _is_axis(rows: list[Strip]) -> bool:
    """Whether numbers rise in equal steps along a single line, or fall in them down a few narrow ones."""
    texts = rows[0].texts[::-1] if len(rows) == 1 else [strip.texts[0] for strip in rows]
    numbers = [int(digits) for text in texts if is_figure(text) and 0 < len(digits := re.sub(r"\D", "", text)) < 12]
    steps = [a - b for a, b in pairwise(numbers)]
    if len(steps) < 2 or steps.count(step := median_low(steps)) < 0.8 * len(steps):
        return False
    return step > 0 if len(rows) == 1 else step > 1 and median(len(row.parts) for row in rows) < 4


def _is_contents(rows: list[Strip]) -> bool:
    """Titles, each with the number of a page."""
    pages = [int(strip.texts[-1]) for strip in rows if strip.texts[-1].isdecimal() and len(strip.texts[-1]) < 4]
    titled = sum(len(strip.parts) < 4 and not is_figure(strip.texts[-2]) for strip in rows)
    return len(pages) == len(rows) == titled and pages == sorted(pages)
