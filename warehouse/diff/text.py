"""What to read before an issue is confirmed: the text that changed, or the profile beside the text."""

from collections.abc import Sequence
from dataclasses import replace

import duckdb

from hangerdb.warehouse.connection import literal
from hangerdb.warehouse.diff.clauses import about
from hangerdb.warehouse.diff.facts import Fact
from hangerdb.warehouse.diff.sentences import Sentence, sentences_of
from hangerdb.warehouse.diff.wording import TextChange, compare_text

HAS_PROSE = """
    SELECT count(*) > 0 FROM raw.text JOIN history.documents USING (doc_id)
    WHERE doc_id = {doc_id} AND origin <> 'extract'
"""


def prose_of(connection: duckdb.DuckDBPyConnection, doc_id: str) -> list[Sentence]:
    """The issue's sentences. An extract has none to speak of, and a warehouse of format 1 has kept none."""
    ((has_prose,),) = connection.execute(HAS_PROSE.format(doc_id=literal(doc_id))).fetchall()
    return sentences_of(connection, doc_id) if has_prose else []


def text_changes(old: Sequence[Sentence], new: Sequence[Sentence], facts: Sequence[Fact]) -> list[TextChange]:
    """What differs, each with the facts that rest on it. What most likely changes a capacity comes first."""
    changes = compare_text(old, new) if old and new else []
    resting: dict[tuple[str, ...], list[str]] = {}
    for fact in facts if changes else ():
        name = fact.title if fact.is_rule else fact.name
        for sentence in (*about(fact, old), *about(fact, new)):
            resting.setdefault(sentence.keys, []).append(name)

    def concerns(change: TextChange) -> tuple[str, ...]:
        sides = filter(None, (change.old, change.new))
        return tuple(dict.fromkeys(name for sentence in sides for name in resting.get(sentence.keys, ())))

    return sorted((replace(change, concerns=concerns(change)) for change in changes), key=_order)


def _order(change: TextChange) -> tuple[int, int, bool]:
    return change.urgency, ("changed", "added", "removed").index(change.change), not change.concerns
