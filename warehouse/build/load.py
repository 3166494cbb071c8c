"""Write checked issues into a new warehouse file."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path

import duckdb
import pandas as pd

from hangerdb.pipeline.encoding import as_text
from hangerdb.pipeline.profile import Profile
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.warehouse.build.carry_over import carry_over
from hangerdb.warehouse.build.frames import Row, frame_of, insert_frame, records
from hangerdb.warehouse.build.issue import Issue
from hangerdb.warehouse.build.prepare import unpack
from hangerdb.warehouse.build.replace import OBJECTS, writing
from hangerdb.warehouse.build.standing import Entry
from hangerdb.warehouse.build.structure import STORED, statements
from hangerdb.warehouse.catalogue.install import complete
from hangerdb.warehouse.connection import FORMAT_VERSION, literal
from hangerdb.warehouse.design.install import install
from hangerdb.warehouse.diff.stored import change_rows, fact_rows
from hangerdb.warehouse.review.corrections import homeless_corrections
from hangerdb.warehouse.sources.places import stored

MEMORY = "220MB"
"""Beyond this DuckDB works on disk. If a step cannot, the file is written again without a limit."""
CHECKPOINT_BYTES = 3_000_000
"""After this much of packed frames the rows go to disk, which frees their memory."""


@dataclass(frozen=True)
class Content:
    """All that goes into a warehouse."""

    entries: Sequence[Entry] = ()
    profiles: Mapping[str, Profile] = field(default_factory=dict)
    files: Mapping[Path, tuple[str, str]] = field(default_factory=dict)
    """The user's files that are no documents, each with its kind and hash."""
    build: Mapping[str, str] = field(default_factory=dict)
    """Columns of `meta.build`."""


def write_warehouse(path: Path, content: Content) -> list[str]:
    """Create the file at `path`. Returns warnings."""
    try:
        with writing(path, memory_limit=MEMORY) as connection:
            return _write(connection, content)
    except duckdb.OutOfMemoryException:
        path.unlink(missing_ok=True)
        with writing(path) as connection:
            return _write(connection, content)


def _write(connection: duckdb.DuckDBPyConnection, content: Content) -> list[str]:
    issues = [entry.issue for entry in content.entries]
    program = {"format_version": FORMAT_VERSION, "hangerdb_version": version("hangerdb")}
    connection.execute(";\n".join(["BEGIN", *statements()]))
    _insert(connection, "meta.build", [{**program, **content.build}])
    _insert(connection, "history.documents", map(_document, content.entries))
    _insert(connection, "meta.sources", _sources(content))
    last_finding = _insert_issues(connection, content.entries)
    _insert(connection, "history.findings", _homeless(issues, content.profiles, last_finding))
    connection.execute("COMMIT")
    install(connection, {issue.doc_id: issue.profile for issue in issues if issue.profile})
    _insert_comparisons(connection, content.entries)
    warnings = complete(connection, [path for path, (kind, _) in content.files.items() if kind == "product_list"])
    connection.execute(f"INSERT INTO meta.objects {OBJECTS} ORDER BY 1")
    return warnings


def _document(entry: Entry) -> dict[str, object]:
    issue, confirmation = entry.issue, entry.confirmation
    return {
        **_stamp(issue),
        "holder": issue.identity.holder,
        "origin": issue.origin,
        "is_current": not (entry.superseded_by or entry.held_back),
        "issue": issue.identity.issue,
        "valid_until": issue.identity.valid_until,
        "superseded_by": entry.superseded_by,
        "profile": entry.profile_state,
        "profile_conflicts": "; ".join(issue.conflicts) or None,
        "has_hanger_data": issue.has_hanger_data,
        "file_name": as_text(entry.source.path.name),
        "sha256": entry.source.sha256,
        "pages": issue.pages,
        **{f"tables_{state}": issue.outcomes.get(state, 0) for state in ("loaded", "ignored", "unrecognised")},
        "confirmed_by": confirmation and confirmation.by,
        "confirmed_on": confirmation and confirmation.on,
        "held_back": entry.held_back,
        "doubt": entry.doubt,
        "later_issue": entry.later_issue,
    }


def _sources(content: Content) -> Iterator[dict[str, object]]:
    for entry in content.entries:
        for source, issue in [(entry.source, entry.issue), *entry.passed_over]:
            yield {
                "doc_id": issue.doc_id if source is entry.source else None,
                "path": stored(source.path),
                "sha256": source.sha256,
                "verified": issue.verification is not None,
                "kind": "document" if source is entry.source else "passed_over",
                "passed_over_for": None if source is entry.source else issue.doc_id,
            }
    for path, (kind, sha256) in content.files.items():
        yield {"path": stored(path), "sha256": sha256, "kind": kind}


def _insert_issues(connection: duckdb.DuckDBPyConnection, entries: Sequence[Entry]) -> int:
    """Insert the frames of each issue. Returns the last id of a finding."""
    offsets = {"row_id": 0, "finding_id": 0, "block_id": 0}
    hangers: dict[str, pd.DataFrame] = {}
    unsaved = 0
    for entry in entries:
        frames = unpack(entry.issue)
        carry_over(frames, _donors(entry, hangers))
        hangers[entry.issue.doc_id] = frames["hangers"]
        offsets = _insert_frames(connection, frames, entry.issue, offsets)
        unsaved += len(entry.issue.packed_frames)
        if unsaved > CHECKPOINT_BYTES:
            connection.execute("COMMIT; CHECKPOINT; BEGIN")
            unsaved = 0
    return offsets["finding_id"]


def _donors(entry: Entry, hangers: Mapping[str, pd.DataFrame]) -> dict[str, list[Row]]:
    """The hangers of the documents that this one displaces: a lesser source of the same issue, and the issue before."""
    others = (other for _, other in entry.passed_over if other.origin != entry.issue.origin)
    frames = {f"the {other.origin} of {other.doc_id}": unpack(other)["hangers"] for other in others}
    if entry.earlier:
        frames[entry.earlier.issue.doc_id] = hangers[entry.earlier.issue.doc_id]
    return {name: records(frame) for name, frame in frames.items()}


def _insert_frames(
    connection: duckdb.DuckDBPyConnection, frames: Mapping[str, pd.DataFrame], issue: Issue, offsets: Mapping[str, int]
) -> dict[str, int]:
    """Insert an issue's frames, whose ids count from 1, after the ids in use. Returns those now in use."""
    stamp = {name: literal(value) for name, value in _stamp(issue).items()}
    shifted = {name: f"{name} + {offset}" for name, offset in offsets.items()}
    for name, frame in frames.items():
        if len(frame):
            insert_frame(connection, name if name in STORED else f"history.{name}", frame, stamp | shifted)
    rows = max((int(frames[name]["row_id"].max()) for name in DATA_TABLES if len(frames[name])), default=0)
    findings = offsets["finding_id"] + len(frames["findings"])
    return {"row_id": offsets["row_id"] + rows, "finding_id": findings, "block_id": findings}


def _insert_comparisons(connection: duckdb.DuckDBPyConnection, entries: Sequence[Entry]) -> None:
    """For each issue, the profile's facts, and the changes since the issue before."""
    connection.execute("BEGIN")
    for entry in entries:
        issue, earlier = entry.issue, entry.earlier
        stamp = {name: literal(value) for name, value in _stamp(issue).items()}
        if issue.profile and (facts := fact_rows(connection, issue.profile)):
            insert_frame(connection, "history.profile_facts", frame_of(facts), stamp)
        if earlier and (changes := list(change_rows(connection, earlier.issue.doc_id, issue.doc_id))):
            insert_frame(connection, "history.changes", frame_of(changes), stamp)
    connection.execute("COMMIT")


def _homeless(issues: Sequence[Issue], profiles: Mapping[str, Profile], last_id: int) -> list[dict[str, object]]:
    stamps = {issue.doc_id: _stamp(issue) for issue in issues}
    return [
        {**finding, **stamps[str(finding["doc_id"])], "finding_id": number, "block_id": number}
        for number, finding in enumerate(homeless_corrections(profiles, stamps), start=last_id + 1)
    ]


def _stamp(issue: Issue) -> dict[str, object]:
    return {
        "eta": issue.eta,
        "issued": issue.identity.issued,
        "manufacturer": issue.manufacturer,
        "doc_id": issue.doc_id,
    }


def _insert(connection: duckdb.DuckDBPyConnection, table: str, rows: Iterable[Mapping[str, object]]) -> None:
    columns = STORED[table][1]
    for row in rows:
        connection.execute(f"INSERT INTO {table} VALUES ({', '.join(literal(row.get(c.name)) for c in columns)})")
