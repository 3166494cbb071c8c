"""From what the shapes made of a document to its checked tables."""

import pandas as pd

from pipeline.model import Identity, RawDocument
from pipeline.profile import Profile
from pipeline.profile.amendments import Note
from pipeline.records import Recognition
from validation import corrections, rules
from validation.assemble import products, sections
from validation.frames import make_frame
from validation.ledger import Ledger
from validation.remarks import add_remarks
from validation.rows import Finding, Rows
from validation.schemas import TABLES
from validation.typed import type_records


def validate(
    document: RawDocument, recognition: Recognition, profile: Profile | None, identity: Identity | None = None
) -> dict[str, pd.DataFrame]:
    """One frame for each table of `validation.schemas.TABLES`. Ids count from 1 within the document.

    `identity` selects the profile's corrections and notes for this issue.
    """
    ledger = Ledger(document, checked_rows(document, recognition, profile, identity))
    return {name: make_frame(table, ledger.tables[name]) for name, table in TABLES.items()}


def checked_rows(
    document: RawDocument, recognition: Recognition, profile: Profile | None, identity: Identity | None = None
) -> Rows:
    """The finished rows. They are made again while corrections find their cells: one may mend another's key."""
    identity = identity or Identity()
    pending = [each for each in profile.corrections if corrections.is_for(each.issue, identity)] if profile else []
    notes = [each for each in profile.notes if corrections.is_for(each.issue, identity)] if profile else []
    placed: list[corrections.Placed] = []
    while True:
        rows = _run(document, recognition, profile, placed, notes)
        stale: list[Finding] = []
        waiting = []
        for correction in pending:
            try:
                placed.append(corrections.place(correction, rows))
            except corrections.NoMatch as cause:
                waiting.append(correction)
                stale.append(corrections.stale(correction, cause))
        if len(waiting) == len(pending):
            rows.findings += stale
            return rows
        pending = waiting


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
    sections.assemble(rows, profile)
    products.assemble(rows, profile)
    corrections.correct_rows(rows, placed)
    rules.check(rows)
    for note in notes:
        corrections.add_note(rows, note)
    rules.conclude(rows)
    if placed:
        corrections.weigh_doubts(rows)
    return rows
