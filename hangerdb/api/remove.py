"""Take an issue out of the project again. No file is deleted."""

from dataclasses import dataclass
from pathlib import Path

from hangerdb.api.build import BuildResult, PathLike
from hangerdb.pipeline.errors import HangerdbError
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.sources import find_sources
from hangerdb.project import Project, changing
from hangerdb.starter import is_starter
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.diff.issues import named_issue
from hangerdb.warehouse.sources.recorded import RecordedSource


@dataclass(frozen=True)
class RemoveResult:
    """What was taken out, and where it is now."""

    doc_id: str | None
    """None for a file that was passed over for another of the same issue."""
    path: Path
    """Where the document is now. One from outside the project's folder is left where it is."""
    moved: dict[Path, Path]
    """Each file that was moved aside, with its new place."""
    build: BuildResult


def remove(
    eta: PathLike, *, db: PathLike | None = None, force: bool = False, progress: Progress | None = None
) -> RemoveResult:
    """Take out the latest issue of an ETA, or `ETA@DATE`, or one file, and rebuild. A failure changes nothing.

    The file is moved to `.removed` in the project's folder, and with the ETA's last issue its profiles too.
    `add` on that file puts all of it back.
    """
    with changing(db, force=force) as project:
        source = _named(project, eta)
        if is_starter(source.path) and not project.holds(source.path):
            project.keep_starter_set()
        project.sources = [each for each in project.sources if each.sha256 != source.sha256]
        if not any(each.kind in ("document", "passed_over") for each in project.sources):
            raise HangerdbError(f"{eta} is the only document in the warehouse. Add another first. Nothing was changed.")
        moved = {path: project.set_aside(path) for path in _copies(project, source)}
        if source.doc_id and not _has_other(project, number := source.doc_id.partition("@")[0]):
            moved |= {path: project.set_aside(path) for path in project.profile_files(number) if project.holds(path)}
        built = project.rebuild(progress=progress)
    gone = (source.doc_id, *(str(path.resolve()) for path in moved))
    built.warnings[:] = [text for text in built.warnings if text.partition(" is not among these")[0] not in gone]
    return RemoveResult(source.doc_id, next(iter(moved.values()), source.path), moved, built)


def _named(project: Project, name: PathLike) -> RecordedSource:
    documents = [source for source in project.sources if source.kind in ("document", "passed_over")]
    if by_path := [source for source in documents if source.path.resolve() == Path(name).resolve()]:
        return by_path[0]
    with Warehouse(project.path) as warehouse:
        doc_id = named_issue(warehouse, str(name))
    return next(source for source in documents if source.doc_id == doc_id)


def _has_other(project: Project, eta: str) -> bool:
    return any(source.issue and source.issue.startswith(eta) for source in project.sources)


def _copies(project: Project, source: RecordedSource) -> list[Path]:
    """The file and its duplicates in the project's folder, from which the next build would load it again."""
    found = find_sources([project.folder]) if project.folder.is_dir() else None
    return (
        [each.path for each in (*found.documents, *found.duplicates) if each.sha256 == source.sha256] if found else []
    )
