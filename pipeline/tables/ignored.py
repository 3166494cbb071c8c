"""Tables that hold no data on hangers, and are ignored with a reason.

Each kind must show itself by its own words. A table of numbers that does not is reported as unrecognised.
"""

import re
from collections.abc import Callable
from itertools import pairwise

from hangerdb.pipeline.model import RawTable
from hangerdb.pipeline.numbers import number, parse_range
from hangerdb.pipeline.readers.outline import ANNEX
from hangerdb.pipeline.records import Field, Remark
from hangerdb.pipeline.tables.context import Context, Reading
from hangerdb.pipeline.tables.interpreter import Interpretation
from hangerdb.pipeline.tables.labels import FASTENERS
from hangerdb.pipeline.tables.quantities import CAPACITY, FACTORS, UNUSED
from hangerdb.pipeline.tables.vocabulary import DIRECTIONS, terms, whole_terms

Rows = list[list[str]]

_FORCE = re.compile(r"\d ?(?:kN|daN)\b|\[k?N\]|\(k?N\)")
_PAGE = re.compile(r"(?:.*\.{3,} ?)?(\d{1,3})")
_DATE = re.compile(r"\d\d[-./]\d\d[-./]\d{4}|\d{4}-\d\d-\d\d")
_ADDRESS = re.compile(r"\b(?:A/S|ApS|AB|GmbH|Ltd|S\.?A\.?S?|Inc)\b|\b(?:[A-Z]{1,2}[- ])?\d{4,5},? [A-ZÀ-Þ]\w+")
_OF_HANGERS = frozenset({"n_h", "n_j", "k_h1", "k_h2", "article", "width", "height", "blank", "diameter", "capacity"})
_OF_LOADS = frozenset({*DIRECTIONS, "hanger", "model", "form_factor", "e1", "e2", "full", "partial", "characteristic"})
SUBJECTS = {
    "deviation": "tolerances",
    "k_mod": "factors of the design code",
    "other_subject": "materials, spacings or controls",
    "change": "revision history",
    "symbols": "list of symbols",
}


def _named(rows: Rows) -> frozenset[str]:
    return frozenset().union(*(terms(text) for row in rows for text in row if len(text) < 200))


def _is_empty(rows: Rows, table: RawTable) -> bool:
    return not rows


def _is_title_block(rows: Rows, table: RawTable) -> bool:
    labels = {text.partition(":")[0] for row in rows for text in row if ":" in text}
    return sum("drawing_label" in whole_terms(label) for label in labels) >= 3


def _is_annex_title(rows: Rows, table: RawTable) -> bool:
    """The box at the foot of an annex's page: product and subject on the left, the annex's number on the right."""
    return len(rows) <= 3 and len(rows[0]) == 2 and bool(ANNEX.match(rows[0][1])) and sum(map(len, rows)) <= 4


def _is_revision_history(rows: Rows, table: RawTable) -> bool:
    head = _named(rows[:2])
    is_announced = "revision_history" in head.union(*map(terms, (table.caption, *table.headings[-1:])))
    return (is_announced and _is_prose(rows)) or head >= {"issue", "change"} or (head >= {"change", "pages"})


def _is_declaration(rows: Rows, table: RawTable) -> bool:
    """The tables of a declaration of performance each cite the ETA, in whatever language."""
    cites = len(rows) > 1 and re.search(r"\((?:ETA|ETB|ATE|ETE)\)", rows[0][0]) and re.match(r"ETA\W?\d\d/", rows[1][0])
    return bool(cites) or ("declaration" in _named([[table.caption, *table.headings], rows[0]]) and _is_prose(rows))


def _is_characteristics(rows: Rows, table: RawTable) -> bool:
    return "assessment" in _named(rows[:2]) or sum("essential" in _named([row]) for row in rows) >= 2


def _is_contents(rows: Rows, table: RawTable) -> bool:
    pages = [int(found[1]) for row in rows if len(row) > 1 and (found := _PAGE.fullmatch(row[-1]))]
    rises = len(pages) >= 0.7 * len(rows) and all(first <= second for first, second in pairwise(pages))
    return len(pages) >= 3 and rises and bool(_named([*rows, [table.caption]]) & {"contents", "annex"})


def _is_symbols(rows: Rows, table: RawTable) -> bool:
    defined = sum(len(row) in (2, 3) and len(row[0]) <= 25 and _is_words(row[1]) for row in rows)
    has_subscripts = any("_{" in row[0] for row in rows)
    is_announced = "symbols" in _named([[table.caption, *table.headings[-1:]], rows[0]])
    is_plain = not any(parse_range(text) for row in rows for text in row)
    return defined >= 0.8 * len(rows) and is_plain and (is_announced or (has_subscripts and len(rows) >= 3))


def _is_signature(rows: Rows, table: RawTable) -> bool:
    return len(rows) <= 6 and "signature" in _named(rows)


def _is_addresses(rows: Rows, table: RawTable) -> bool:
    is_announced = "maker" in _named([[table.caption, *table.before[-1:]], *rows])
    return len(rows) <= 12 and is_announced and any(_ADDRESS.search(text) for row in rows for text in row)


KINDS: dict[str, Callable[[Rows, RawTable], bool]] = {
    "empty grid": _is_empty,
    "title block of a drawing": _is_title_block,
    "title block of an annex": _is_annex_title,
    "table of contents": _is_contents,
    "revision history": _is_revision_history,
    "declaration of performance": _is_declaration,
    "essential characteristics": _is_characteristics,
    "list of symbols": _is_symbols,
    "signature": _is_signature,
    "cover or addresses": _is_addresses,
}
"""Each reason to ignore a table, with its test. The test sees the filled cells of the filled rows."""


def as_furniture(table: RawTable) -> Reading | None:
    """The reason to ignore a table of words, if it has one."""
    rows = _rows(table) if len(table.cells) < 400 else [["0"] * 3]
    if _holds_figures(rows):
        return None
    reason = next((reason for reason, is_of_kind in KINDS.items() if is_of_kind(rows, table)), None)
    return Reading(ignored=reason) if reason else None


def as_empty_list(found: Interpretation) -> Reading | None:
    """A list of articles that has a header and no rows."""
    if found.observations or {column.quantity for column in found.columns}.isdisjoint({"article_numbers"}):
        return None
    return Reading(
        remarks=[(found.table.cells[0], Remark("empty_table", "The table of sizes has a header and no rows.", None))]
    )


def other_subject(found: Interpretation, context: Context) -> str | None:
    """The reason to ignore a table that gave no records: its labels name another subject, and no capacity or factor."""
    table, rows = found.table, _rows(found.table)
    labels = _named([[table.caption], *rows[:3], [row[0] for row in rows]])
    meanings = [meaning for line in found.observations for meaning, _ in line]
    has_unit = any(_FORCE.search(text) for row in ([table.caption], *rows) for text in row)
    if context.by_profile(table.caption) and "ignore" in context.by_profile(table.caption)[0].terms:
        return "the profile says so"
    quantities = {column.quantity for column in found.columns if column.form != "word"}
    if quantities & {"f_ax_n", "f_v_n"}:
        return "values of single fasteners"
    if quantities == {UNUSED}:
        return "nothing that a capacity needs"
    bases = {meaning.facts.get("basis", Field("")).text for meaning in meanings if meaning.quantity == CAPACITY}
    if bases and bases <= {"design_value", "other_value"}:
        return "design or other values, not characteristic capacities"
    if _is_symbols(rows, table):
        return "list of symbols"
    if any(meaning.quantity in FACTORS for meaning in meanings) or (has_unit and labels & {"hanger", "model", "width"}):
        return None
    if has_unit:
        return "values of single fasteners" if labels & {"one_fastener", "f_ax", "f_v"} else None
    named = labels.union(*(column.terms for column in found.columns))
    if subject := next((reason for term, reason in SUBJECTS.items() if term in named), None):
        return subject
    if not any(number(text) is not None for row in rows for text in row[1:]):
        return "words only"
    if "unused" in terms(table.caption) and named.isdisjoint({*DIRECTIONS, "capacity", "form_factor"}):
        return "nothing that a capacity needs"
    if terms(table.caption) & {"holes", *FASTENERS} and named.isdisjoint(_OF_LOADS | _OF_HANGERS - {"diameter"}):
        return "sizes of fasteners or holes"
    is_labelled = sum(map(_is_words, rows[0])) > 0 and context.is_about_hangers
    return "its labels name nothing of a hanger" if is_labelled and named.isdisjoint(_OF_HANGERS | _OF_LOADS) else None


def _rows(table: RawTable) -> Rows:
    return [filled for row in table.rows() if (filled := [text for text in row if re.search(r"[^\W_]", text)])]


def _holds_figures(rows: Rows) -> bool:
    """Three numbers in a row, a force, or a number under or beside a word for a hanger's size or capacity."""
    counts = [sum(number(text) is not None for text in row) for row in rows]
    if any(count >= 3 for count in counts) or any(
        _FORCE.search(text) for row in rows for text in row if len(text) < 200
    ):
        return True
    is_list = sum(counts) > 2 and "article" in _named(rows[:1])
    return is_list or (
        any(counts) and any(whole_terms(text) & _OF_HANGERS for row in rows for text in row if len(text) > 1)
    )


def _is_words(text: str) -> bool:
    return bool(re.search(r"[^\W\d_]{4}", text))


def _is_prose(rows: Rows) -> bool:
    return sum(_is_words(row[-1]) or bool(_DATE.search(row[-1])) for row in rows) >= 0.8 * len(rows)
