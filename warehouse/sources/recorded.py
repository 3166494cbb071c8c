"""What a warehouse was built from."""

from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path, PurePath

import duckdb

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.connection import Warehouse, attach, rows_of
from hangerdb.warehouse.sources.places import likely_move, on_disk, parsed, recorded_move

RECORDED = """
    SELECT *, (doc_id IN (
        SELECT doc_id FROM history.findings WHERE rule IN ('engines_disagree', 'page_disagrees')
    )) IS TRUE AS disputed
    FROM meta.sources ORDER BY rowid
"""


@dataclass(frozen=True)
class RecordedSource:
    """A file that a warehouse was built from. Only a document that is loaded has a `doc_id`."""

    path: Path
    sha256: str
    doc_id: str | None
    verified: bool
    disputed: bool
    """The engines disagreed on one of its cells."""
    kind: str
    issue: str | None
    """The `doc_id` of a document, whether it is loaded or passed over."""


@dataclass(frozen=True)
class Recorded:
    """How a warehouse was built. One of format 1 does not say what its `folder` is."""

    sources: list[RecordedSource]
    folder: Path | None
    engine: str


def recorded(path: Path, warehouse: Warehouse | None = None) -> Recorded:
    """What the warehouse at `path` was built from, if there is one. `warehouse` is that file, if it is open."""
    try:
        with nullcontext(warehouse.connection) if warehouse else attach(path) as connection:
            (build,), rows = (rows_of(connection, query) for query in ("FROM meta.build", RECORDED))
    except (HangerdbError, duckdb.Error, OSError, ValueError):
        return Recorded([], None, "pdfium")
    home, files = path.parent.resolve(), {parsed(row["path"]): row["sha256"] for row in rows}
    folder = parsed(build["folder"]) if build.get("folder") else None
    move = recorded_move(home, parsed(build["home"]), folder, list(files)) if folder else likely_move(home, files)

    def now(file: PurePath) -> Path:
        # What the project's folder has lost is lost: its old copy must not stand in for it.
        is_own = file.is_relative_to(folder) if folder else move and move.of(file).parent.is_dir()
        return move.of(file) if move and (is_own or move.finds(file)) else on_disk(file)

    sources = [
        RecordedSource(
            now(parsed(row["path"])),
            row["sha256"],
            row["doc_id"],
            bool(row["verified"]),
            row["disputed"],
            row.get("kind") or ("document" if row["doc_id"] else "profile"),
            row["doc_id"] or row.get("passed_over_for"),
        )
        for row in rows
    ]
    return Recorded(sources, now(folder) if folder else None, build.get("engine") or "pdfium")


def recorded_sources(path: Path) -> list[RecordedSource]:
    """The files behind the warehouse at `path`, where they are now."""
    return recorded(path).sources
