"""Write checked issues into a new warehouse file."""

from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path

import duckdb
import pandas as pd

from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.sources import Source
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.warehouse.build.issue import Issue, successors
from hangerdb.warehouse.build.prepare import unpack
from hangerdb.warehouse.build.replace import OBJECTS
from hangerdb.warehouse.build.structure import STORED, statements
from hangerdb.warehouse.connection import FORMAT_VERSION, literal
from hangerdb.warehouse.design.install import install
from hangerdb.warehouse.review.corrections import homeless_corrections

STORAGE_VERSION = "v1.0.0"
"""DuckDB 2 writes by default a file that 1.x clients cannot open."""
SETTINGS = {"storage_compatibility_version": STORAGE_VERSION, "threads": "1", "checkpoint_threshold": "1GB"}
MEMORY = "200MB"
"""Beyond this DuckDB works on disk. If a step cannot, the file is written again without a limit."""
CHECKPOINT_BYTES = 3_000_000
"""After this much of packed frames the rows go to disk, which frees their memory."""
SEPARATOR = "\x1f"


def write_warehouse(
    path: Path,
    issues: Sequence[tuple[Source, Issue]],
    profiles: Mapping[str, Profile],
    profile_files: Mapping[Path, str],
) -> None:
    """Create the file at `path`. `profile_files` are the user's, with their hashes."""
    try:
        _write(path, issues, profiles, profile_files, SETTINGS | {"memory_limit": MEMORY})
    except duckdb.OutOfMemoryException:
        for part in (path, path.with_name(f"{path.name}.wal")):
            part.unlink(missing_ok=True)
        _write(path, issues, profiles, profile_files, SETTINGS)


def _write(
    path: Path,
    issues: Sequence[tuple[Source, Issue]],
    profiles: Mapping[str, Profile],
    profile_files: Mapping[Path, str],
    config: Mapping[str, str],
) -> None:
    replaced_by = successors([issue for _, issue in issues], profiles)
    with duckdb.connect(str(path), config=dict(config)) as connection:
        connection.execute(";\n".join(["BEGIN", *statements()]))
        _insert(connection, "meta.build", [{"format_version": FORMAT_VERSION, "hangerdb_version": version("hangerdb")}])
        _insert(connection, "history.documents", [_document(*pair, replaced_by) for pair in issues])
        _insert(connection, "meta.sources", _sources(issues, profile_files))
        offsets = {"row_id": 0, "finding_id": 0, "block_id": 0}
        unsaved = 0
        for _, issue in issues:
            offsets = _insert_issue(connection, issue, offsets)
            unsaved += len(issue.packed_frames)
            if unsaved > CHECKPOINT_BYTES:
                connection.execute("COMMIT; CHECKPOINT; BEGIN")
                unsaved = 0
        _insert(connection, "history.findings", _homeless([i for _, i in issues], profiles, offsets["finding_id"]))
        connection.execute("COMMIT")
        install(connection, {issue.doc_id: issue.profile for _, issue in issues if issue.profile})
        connection.execute(f"INSERT INTO meta.objects {OBJECTS} ORDER BY 1; CHECKPOINT")


def _document(source: Source, issue: Issue, replaced_by: Mapping[str, str]) -> dict[str, object]:
    return {
        **_stamp(issue),
        "holder": issue.identity.holder,
        "origin": issue.origin,
        "is_current": issue.doc_id not in replaced_by,
        "issue": issue.identity.issue,
        "valid_until": issue.identity.valid_until,
        "superseded_by": replaced_by.get(issue.doc_id),
        "profile": issue.profile_state,
        "profile_conflicts": "; ".join(issue.conflicts) or None,
        "has_hanger_data": issue.has_hanger_data,
        "file_name": source.path.name,
        "sha256": source.sha256,
        "pages": issue.pages,
        **{f"tables_{state}": issue.outcomes.get(state, 0) for state in ("loaded", "ignored", "unrecognised")},
    }


def _sources(issues: Iterable[tuple[Source, Issue]], profile_files: Mapping[Path, str]) -> list[dict[str, object]]:
    documents: list[dict[str, object]] = [
        {"doc_id": i.doc_id, "path": s.path.resolve(), "sha256": s.sha256, "verified": i.verification is not None}
        for s, i in issues
    ]
    return documents + [{"path": path.resolve(), "sha256": sha256} for path, sha256 in profile_files.items()]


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


def _insert_issue(connection: duckdb.DuckDBPyConnection, issue: Issue, offsets: Mapping[str, int]) -> dict[str, int]:
    """Insert an issue's frames, whose ids count from 1, after the ids in use. Returns those now in use."""
    frames = unpack(issue)
    stamp = {name: literal(value) for name, value in _stamp(issue).items()}
    shifted = {name: f"{name} + {offset}" for name, offset in offsets.items()}
    for name, frame in frames.items():
        if len(frame):
            _insert_frame(connection, name if name in STORED else f"history.{name}", frame, stamp | shifted)
    rows = max((int(frames[name]["row_id"].max()) for name in DATA_TABLES if len(frames[name])), default=0)
    findings = offsets["finding_id"] + len(frames["findings"])
    return {"row_id": offsets["row_id"] + rows, "finding_id": findings, "block_id": findings}


def _insert_frame(
    connection: duckdb.DuckDBPyConnection, table: str, frame: pd.DataFrame, computed: Mapping[str, str]
) -> None:
    columns = STORED[table][1]
    # DuckDB scans text many times faster than Python lists.
    lists = [column.name for column in columns if column.type == "VARCHAR[]"]
    joined = {name: pd.Series([SEPARATOR.join(items or ()) for items in frame[name]], frame.index) for name in lists}
    split = {name: f"if({name} = '', [], string_split({name}, chr({ord(SEPARATOR)})))" for name in lists}
    expressions = [{**split, **computed}.get(column.name, f'"{column.name}"') for column in columns]
    connection.register("frame", frame.assign(**joined))
    connection.execute(f"INSERT INTO {table} SELECT {', '.join(expressions)} FROM frame")
    connection.unregister("frame")
