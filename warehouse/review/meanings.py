"""What the labels of an issue's tables were taken to mean, for the person who signs it off."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from hangerdb.pipeline.numbers import bare
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.diff.sentences import Sentence, words_of
from hangerdb.warehouse.review.provenance import Place

COLUMNS = r"""
    WITH cells AS (
        SELECT *, [
            one FOR one IN string_split(dimensions, ', ')
            IF NOT regexp_matches(one, '^$|^(\w+_mm|model|type|family) = ')
        ] AS holds_for
        FROM raw.observations
        WHERE doc_id = {doc_id} AND table_no IN (SELECT table_no FROM history.value_cells WHERE doc_id = {doc_id})
    )
    SELECT table_no, quantity, holds_for, unit, doubt, list(DISTINCT labels) AS labels, count(*) AS cells,
        min([row_no, col_no]) AS first, any_value(caption) AS caption
    FROM cells JOIN (SELECT table_no, caption FROM raw.tables WHERE doc_id = {doc_id}) USING (table_no)
    GROUP BY table_no, quantity, holds_for, unit, doubt ORDER BY table_no, min([col_no, row_no])
"""
MOST_SENTENCES = 3
CUES = {
    "direction": "direction",
    "nailing": "nailing",
    "kind of value": "characteristic",
    "unit": "unit",
    "timber or fastener": "timber|fastener",
}
USUAL_QUESTIONS = ("quantity", "direction", "nailing", "kind of value", "unit")


@dataclass(frozen=True)
class ReadColumn:
    """The cells of one table that hold the same thing, whatever their size."""

    labels: list[str]
    """Those that all of them have, the outermost first."""
    quantity: str | None
    holds_for: list[str]
    unit: str | None
    doubt: str | None
    cells: int


@dataclass(frozen=True)
class ReadTable:
    """A table that gave values."""

    caption: str | None
    first_row: Place
    columns: list[ReadColumn]


def read_tables(warehouse: Warehouse, doc_id: str) -> list[ReadTable]:
    """The tables of an issue, each with the meaning of its columns."""
    tables = []
    for table_no, group in groupby(warehouse.rows(COLUMNS.format(doc_id=literal(doc_id))), lambda row: row["table_no"]):
        rows = list(group)
        columns = [
            ReadColumn(
                _shared(row["labels"]), row["quantity"], row["holds_for"] or [], row["unit"], row["doubt"], row["cells"]
            )
            for row in rows
        ]
        first_row = Place(doc_id, table_no, min(row["first"][0] for row in rows), None)
        tables.append(ReadTable(rows[0]["caption"], first_row, columns))
    return tables


def _shared(lists: Sequence[list[str]]) -> list[str]:
    first = min(lists)
    return [label for label in reversed(first) if all(label in other for other in lists)] or list(reversed(first))


def open_questions(evidence: str) -> list[str]:
    """What a finding on a label asks about: groups of MEANINGS, or `timber or fastener`. By default the usual ones."""
    reason = evidence.partition('" ')[2].partition("not loaded")[0]
    return [question for question, cue in CUES.items() if re.search(cue, reason)] or list(USUAL_QUESTIONS)


def mentions(label: str, sentences: Sequence[Sentence]) -> list[Sentence]:
    """The sentences that use a label, without its unit. One of them may define it."""
    wanted = "".join(word.key for word in words_of(bare(re.sub(r"\[.*?\]|\(k?N\)", "", label))))
    return [one for one in sentences if wanted and one.kind != "table" and _has(one, wanted)][:MOST_SENTENCES]


def _has(sentence: Sentence, wanted: str) -> bool:
    """Whether some of its words, one after another, spell the label. Scripts may cut a symbol into several words."""
    keys = sentence.keys
    return any("".join(keys[start : start + count]) == wanted for start in range(len(keys)) for count in range(1, 7))
