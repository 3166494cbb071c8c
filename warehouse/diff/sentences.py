"""All that an issue says besides its values, cut into sentences, equations, footnotes and rows of tables."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import accumulate, groupby
from typing import Any, Literal, NamedTuple

import duckdb

from hangerdb.warehouse.connection import literal, rows_of

Kind = Literal["equation", "footnote", "sentence", "table"]
Box = tuple[float, float, float, float]
Row = dict[str, Any]

TEXT = "FROM raw.text WHERE doc_id = {doc_id} ORDER BY text_no"
CELLS = r"""
    WITH cells AS (
        SELECT *, (table_no, row_no, col_no) IN (
            SELECT (table_no, row_no, col_no) FROM history.value_cells WHERE doc_id = {doc_id}
        ) AS is_value
        FROM raw.cells WHERE doc_id = {doc_id} AND text <> ''
    ),
    -- Of a row of data, the values are compared as values. Its footnote marks and remarks are compared here.
    said AS (
        SELECT *, bool_or(is_value AND regexp_matches(text, '^[\d.,]+(\^|$)')) OVER own_row AS is_data,
            first(text ORDER BY col_no) OVER own_row AS stub,
            row_no < min(row_no) FILTER (is_value) OVER (PARTITION BY table_no) AS is_header
        FROM cells WINDOW own_row AS (PARTITION BY table_no, row_no)
    )
    SELECT table_no, row_no, any_value(page) AS page, any_value(line) AS line,
        bool_and(is_header) IS TRUE AS is_header,
        concat_ws(' | ', any_value(stub) FILTER (is_data), string_agg(text, ' | ' ORDER BY col_no)) AS text,
        min(left_pt) AS left_pt, min(top_pt) AS top_pt, max(right_pt) AS right_pt, max(bottom_pt) AS bottom_pt
    FROM said
    WHERE NOT is_data OR regexp_matches(text, '\^\{{[^}}]*[)*]|\*') OR (NOT is_value AND regexp_matches(text, '\pL\pL'))
    GROUP BY ALL ORDER BY table_no, row_no
"""
_WORD = re.compile(
    r"[^\W\d_]+(?:-\s?[^\W\d_]+)*(?:_\{[^{}]*\})?|\d+(?:[.,]\d+)*|[-−–](?=\s*[\d(])|(?<=\s)[-−–](?=\s)|[+=≤≥<>≠±/·×*√%^()\[\]]"
)
_SAME_SIGN = str.maketrans({"−": "-", "–": "-", "×": "x", "[": "(", "]": ")", ",": "."})
_END = re.compile(r"(?<=[^\W\d_]{2}[.!?]|[\d)}%][\d)} ]\.)\s+(?=[A-ZÀ-Þ][^\W\d_])")
_EQUATION = re.compile(r"[=≤≥].*(?:frac\b|\bmin\b|\bmax\b ?[{(\[]|[·*] ?[^\W\d])|(?:frac\b|\^\{2\}).*[≤=]|√|\bsqrt\b")
_NUMBER = re.compile(r"_\{[^{}]*\}|[^\W\d]\w*(?:[,.]\w+)*|(\d+(?:[.,]\d+)?)")
_FOOTNOTE = re.compile(r"\^\{|\(?\d\)|\(?\*+\)?\s?\w|(?i:note|anmerkung|nota|remarque)\b")
_PAGE = r"(?:page|seite|side|sida|pagina|página|pag\.|strona|blad)\s*\d+"
_FURNITURE = re.compile(
    rf"^\W*{_PAGE}(?:\W*$|\s*(?:/|of|von|der|de|sur|af|av|di|van|z)\b)|ETA.{{0,70}}[|–-]\s*{_PAGE}|\.{{6}}",
    re.IGNORECASE,
)
_TABLE_NUMBER = re.compile(r"^(?i:tab(?:le|elle|el|ell|leau|ela|ella|la)|fig\w*\.?|bild) ?[A-Z]?\.?\d+(?:[.-]\d+)*\b")
_CLAUSE_NUMBER = re.compile(rf"^[A-Z]?\.?\d{{1,2}}(?:\.\d+)*\.? (?=[^\W\d_]{{3}})|{_TABLE_NUMBER.pattern}")
_LONGEST_FURNITURE = 200
_FULL_LINE = 50


class Word(NamedTuple):
    """A word, number or sign: as it is compared, and where it stands in its sentence."""

    key: str
    start: int
    end: int


@dataclass(frozen=True)
class Sentence:
    """One piece of an issue's text, with its place."""

    text: str
    kind: Kind
    clause: str
    """The heading above it."""
    page: int | None
    line: int | None
    box: Box | None = field(repr=False)
    """Around its paragraph."""
    words: tuple[Word, ...] = field(repr=False)
    is_header: bool = False
    """It is a row of labels above a table's values."""

    @property
    def place(self) -> str:
        """`page 3`, or `line 120` of a transcript."""
        return f"page {self.page}" if self.page else f"line {self.line}"

    @property
    def topic(self) -> str:
        """The heading above it, without its number."""
        return _CLAUSE_NUMBER.sub("", self.clause).strip()

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """Its words as they are compared."""
        return tuple(word.key for word in self.words)


def sentences_of(connection: duckdb.DuckDBPyConnection, doc_id: str) -> list[Sentence]:
    """In reading order, without page headers, contents, the issue's own date and the numbering of clauses."""
    text, cells = (rows_of(connection, query.format(doc_id=literal(doc_id))) for query in (TEXT, CELLS))
    lines = [line for line in _with_tables(text, cells) if not _is_furniture(line["text"])]
    own_date, clause, found = _date_pattern(doc_id.partition("@")[2]), "", []
    for line in _rejoined(lines):
        clause = line["text"] if line.get("is_heading") else clause
        kind = _kind(line)
        box = (
            None if line["left_pt"] is None else (line["left_pt"], line["top_pt"], line["right_pt"], line["bottom_pt"])
        )
        for part in [line["text"]] if kind == "table" else _END.split(line["text"]):
            own_kind = "equation" if kind == "sentence" and _EQUATION.search(part) else kind
            numbering = _CLAUSE_NUMBER if line.get("is_heading") else _TABLE_NUMBER
            words = words_of(numbering.sub(_blanks, own_date.sub(_blanks, part)))
            if any(word.key[0].isalnum() for word in words):
                found.append(
                    Sentence(
                        part, own_kind, clause, line["page"], line["line"], box, words, line.get("is_header", False)
                    )
                )
    return found


def words_of(text: str) -> tuple[Word, ...]:
    """Spacing, hyphens, capitals, decimal commas and the marks of a list make no difference."""
    found = (match for match in _WORD.finditer(text) if match.start() or match[0] not in "-−–" or text[1:2].isdigit())
    return tuple(Word(_key(match[0]), *match.span()) for match in found)


def numbers_in(text: str) -> list[float]:
    """The numbers that are no part of a name or a symbol."""
    return [float(number.replace(",", ".")) for number in _NUMBER.findall(text) if number]


def _blanks(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _key(word: str) -> str:
    if not word[0].isalpha():
        return word.translate(_SAME_SIGN)
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", word))
    # In a symbol, h is not H.
    return (
        letters if "_" in word or (len(letters) < 3 and not letters.istitle()) or len(letters) == 1 else letters.lower()
    )


def _kind(line: Row) -> Kind:
    if "table_no" in line:
        return "footnote" if line["text"].startswith("^{") else "table"
    return "footnote" if _FOOTNOTE.match(line["text"]) else "sentence"


def _is_furniture(text: str) -> bool:
    return len(text) < _LONGEST_FURNITURE and bool(_FURNITURE.search(text))


def _date_pattern(label: str) -> re.Pattern[str]:
    try:
        day = date.fromisoformat(label)
    except ValueError:
        return re.compile("$^")
    month, mark = rf"(?:0?{day.month}|[^\W\d_]{{3,9}})", r"[-./ ]{1,2}"
    return re.compile(rf"\b(?:{day.year}{mark}{month}{mark}0?{day.day}|0?{day.day}{mark}{month}{mark}{day.year})\b")


def _with_tables(text: list[Row], cells: list[Row]) -> list[Row]:
    """Each table after the last line above it. A row that a table repeats, as its header on a new page, stands once."""

    def place(row: Row) -> tuple[int, float]:
        return row["page"] or 0, row["line"] or row["top_pt"] or 0

    reached = list(accumulate(map(place, text), max))
    ordered = [((index, 1), line) for index, line in enumerate(text)]
    for _, group in groupby(cells, lambda row: row["table_no"]):
        rows = list({row["text"]: row for row in group}.values())
        ordered += [((bisect_right(reached, min(map(place, rows))), 0), row) for row in rows]
    return [line for _, line in sorted(ordered, key=lambda pair: pair[0])]


def _rejoined(lines: list[Row]) -> Iterator[Row]:
    """Paragraphs that a line end or a page end has cut."""
    open_line: Row | None = None
    for line in lines:
        if open_line and _goes_on(open_line, line):
            open_line = open_line | {"text": f"{open_line['text']} {line['text']}"}
            continue
        if open_line:
            yield open_line
        open_line = line
    if open_line:
        yield open_line


def _goes_on(first: Row, second: Row) -> bool:
    if any("table_no" in line or line["is_heading"] for line in (first, second)) or first["text"][-1] in ".:;!?":
        return False
    ends_in_word = len(first["text"]) > _FULL_LINE and re.search(r"(?: [a-zà-ÿ]{2,}|,)$", first["text"])
    starts_in_word = re.match(r"[a-zà-ÿ]{2,}[ ,.]", second["text"])
    return bool(
        starts_in_word or (ends_in_word and second["text"][0].isdigit() and not _FOOTNOTE.match(second["text"]))
    )
