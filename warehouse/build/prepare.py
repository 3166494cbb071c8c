"""Take one raw document through identity, tables and checks, to the frames that are loaded."""

import gzip
import pickle
from collections import Counter
from collections.abc import Mapping, Sequence
from io import BytesIO
from pathlib import Path

import numpy as np
import pandas as pd

from hangerdb.pipeline.identity.facts import Fact, Name, conflicts, stated_facts
from hangerdb.pipeline.identity.identify import identify
from hangerdb.pipeline.model import Cell, RawDocument
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.reading import assembled
from hangerdb.pipeline.records import Observation, Outcome, Remark, TakenFor
from hangerdb.pipeline.tables import recognise
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.validate import validate
from hangerdb.warehouse.build.issue import Issue, NoEtaError
from hangerdb.warehouse.build.passages import Passage, passages

NO_BOX = (None, None, None, None)
MOST_LABELS_TOLD = 5
"""A build names so many unknown labels of a document. The findings have them all."""


def prepare(
    path: Path,
    document: RawDocument,
    profiles: Mapping[str, Profile],
    doubts: Sequence[tuple[Cell | None, Remark]] = (),
    verification: Mapping[str, int] | None = None,
) -> Issue:
    """Check one document. `doubts` are the cells that another engine read otherwise."""
    identity = identify(document, dict(profiles))
    if identity.eta is None:
        raise NoEtaError(f"{path}: its text names no ETA number, and no profile's [match] fits it")
    profile = profiles[identity.eta].for_issue(identity.issued) if identity.eta in profiles else None
    recognition = recognise(document, profile)
    facts = stated_facts(document)
    disputed = conflicts(facts, profile) if profile else []
    recognition.remarks += doubts
    recognition.remarks += [(each.cell, Remark(each.rule, each.evidence, each.status)) for each in document.alterations]
    recognition.remarks += [(None, Remark("text_against_profile", text, "suspect")) for text in disputed]
    frames = validate(document, recognition, profile, identity)
    has_hanger_data = any(len(frames[name]) for name in DATA_TABLES if name not in ("fasteners", "dimensions"))
    frames |= {"raw.tables": _raw_tables(document, recognition.outcomes), "raw.cells": _raw_cells(document)}
    frames["raw.text"] = pd.DataFrame(passages(document), columns=Passage._fields)
    frames |= _meanings(recognition.observations)
    unknown = dict.fromkeys(remark.evidence for _, remark in recognition.remarks if remark.rule == "unknown_label")
    undated = [] if identity.issued or identity.issue else ["no date of issue found; it counts as the oldest issue"]
    return Issue(
        eta=identity.eta,
        identity=identity,
        origin=document.origin,
        pages=document.pages,
        profile=profile,
        facts=(*facts, *_of_tables(frames)),
        conflicts=tuple(disputed),
        families=tuple(frames["hangers"]["family"].dropna().unique()),
        has_hanger_data=has_hanger_data,
        outcomes=Counter(outcome.state for outcome in recognition.outcomes),
        warnings=(*document.warnings, *undated, *disputed, *list(unknown)[:MOST_LABELS_TOLD]),
        verification=verification,
        packed_frames=_packed(frames),
    )


def prepare_pages(path: Path, chunks: list[bytes], profiles: Mapping[str, Profile]) -> Issue:
    """`prepare` in a worker process, from the pickled pages of a PDF."""
    return prepare(path, assembled(path, chunks).document, profiles)


def unpack(issue: Issue) -> dict[str, pd.DataFrame]:
    """The frames of an issue, by the name of their table."""
    with gzip.open(BytesIO(issue.packed_frames)) as file:
        frames: dict[str, pd.DataFrame] = pickle.load(file)
    return frames


def _packed(frames: dict[str, pd.DataFrame]) -> bytes:
    """Compressed as it is pickled, so that the whole pickle is never in memory."""
    content = BytesIO()
    with gzip.open(content, "wb", compresslevel=1) as file:
        pickle.dump(frames, file, protocol=5)
    return content.getvalue()


def _of_tables(frames: Mapping[str, pd.DataFrame]) -> list[Fact]:
    """What the tables give and leave open, for the draft of a profile."""
    printed = frames["tabulated_capacities"]
    counts: dict[Name, int] = {
        "form_factors": len(frames["form_factors"]),
        "printed_capacities": len(printed),
        "without_timber": int((printed["timber"].isna() & printed["density_kg_m3"].isna()).sum()),
        "without_fastener": int(printed["fastener"].isna().sum()),
    }
    return [Fact(name, count, "tables", "") for name, count in counts.items() if count]


def _meanings(observations: Sequence[Observation]) -> dict[str, pd.DataFrame]:
    numbers: dict[TakenFor, int] = {}
    places = [(c.table, c.row, c.col, numbers.setdefault(taken, len(numbers))) for c, taken, _ in observations]
    cells = pd.DataFrame(
        np.array(places, dtype=int).reshape(-1, 4), columns=["table_no", "row_no", "col_no", "meaning_no"]
    )
    cells["size"] = pd.Series([size or None for _, _, size in observations], dtype=object)
    meanings = pd.DataFrame(list(numbers), columns=TakenFor._fields, dtype=object)
    return {"raw.cell_meanings": cells, "raw.meanings": meanings.assign(meaning_no=range(len(numbers)))}


def _raw_tables(document: RawDocument, outcomes: Sequence[Outcome]) -> pd.DataFrame:
    rows = [
        (t.number, t.page, t.line, t.caption, list(t.headings), t.n_rows, t.n_cols, o.state, o.shape, o.reason)
        for t, o in zip(document.tables, outcomes, strict=True)
    ]
    names = ["table_no", "page", "line", "caption", "headings", "n_rows", "n_cols", "state", "shape", "reason"]
    return pd.DataFrame(rows, columns=names)


def _raw_cells(document: RawDocument) -> pd.DataFrame:
    cells = [cell for table in document.tables for cell in table.cells]
    numbers = ["table_no", "row_no", "col_no", "row_span", "col_span", "page", "line", "confidence"]
    edges = ["left_pt", "top_pt", "right_pt", "bottom_pt"]
    rows = (
        (c.table, c.row, c.col, c.row_span, c.col_span, c.page, c.line, c.confidence, *(c.box or NO_BOX)) for c in cells
    )
    values = np.fromiter(rows, dtype=(float, len(numbers) + len(edges)), count=len(cells))
    frame = pd.DataFrame(values.round(3, out=values), columns=numbers + edges, copy=False)
    return frame.assign(text=pd.Series([cell.text for cell in cells], dtype=object))
