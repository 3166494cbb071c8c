"""From the records of a document to its checked tables."""

import pandas as pd

from hangerdb.pipeline.model import Identity, RawDocument
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.profile.amendments import Note
from hangerdb.pipeline.records import Recognition
from hangerdb.validation import corrections, rules
from hangerdb.validation.assemble import assemble
from hangerdb.validation.columns import TableColumns
from hangerdb.validation.frames import make_frame
from hangerdb.validation.remarks import add_remarks
from hangerdb.validation.rows import Rows
from hangerdb.validation.schemas import TABLES
from hangerdb.validation.typed import type_records


def validate(
    document: RawDocument, recognition: Recognition, profile: Profile | None, identity: Identity | None = None
) -> dict[str, pd.DataFrame]:
    """One frame for each table of `validation.schemas.TABLES`. Ids count from 1 within the document.

    `identity` selects the profile's corrections and notes for this issue.
    """
    columns = TableColumns(document, checked_rows(document, recognition, profile, identity))
    return {name: make_frame(table, columns.tables[name]) for name, table in TABLES.items()}


def checked_rows(
    document: RawDocument, recognition: Recognition, profile: Profile | None, identity: Identity | None = None
) -> Rows:
    """The finished rows, with the profile's corrections and notes."""
    identity = identity or Identity()
    notes = [each for each in profile.notes if corrections.is_for(each.issue, identity)] if profile else []
    return corrections.corrected(
        profile.corrections if profile else [],
        identity,
        lambda placed: _run(document, recognition, profile, placed, notes),
    )


def _run(
    document: RawDocument,
    recognition: Recognition,
    profile: Profile | None,
    placed: list[corrections.Placed],
    notes: list[Note],
) -> Rows:
    rows = type_records(recognition.records)
    add_remarks(rows, document, recognition)
    corrections.correct_cells(rows, placed)
    rules.repair_keys(rows)
    assemble(rows, profile)
    corrections.correct_rows(rows, placed)
    rules.check(rows)
    for note in notes:
        corrections.add_note(rows, note)
    corrections.lift_doubts(rows, placed)
    rules.conclude(rows)
    corrections.weigh_doubts(rows, placed)
    return rows
