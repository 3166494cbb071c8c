"""From what the shapes made of a document to its checked tables."""

import pandas as pd

from pipeline.model import Identity, RawDocument
from pipeline.profile import Profile
from pipeline.records import Recognition
from validation.assemble import products, sections
from validation.frames import make_frame
from validation.ledger import Ledger
from validation.remarks import add_remarks
from validation.rows import Rows
from validation.rules import integrity
from validation.schemas import TABLES
from validation.typed import type_records


def validate(
    document: RawDocument, recognition: Recognition, profile: Profile | None, identity: Identity | None = None
) -> dict[str, pd.DataFrame]:
    """One frame for each table of `validation.schemas.TABLES`. Ids count from 1 within the document."""
    ledger = Ledger(document, checked_rows(document, recognition, profile))
    return {name: make_frame(table, ledger.tables[name]) for name, table in TABLES.items()}


def checked_rows(document: RawDocument, recognition: Recognition, profile: Profile | None) -> Rows:
    """Type, correct, repair, assemble and doubt."""
    rows = type_records(recognition.records)
    add_remarks(rows, document, recognition)
    sections.assemble(rows, profile)
    products.assemble(rows, profile)
    integrity.out_of_limits(rows)
    integrity.empty_cell(rows)
    integrity.duplicate_key(rows)
    return rows
