"""Take in a new ETA: identify it, keep it, verify it, draft its profile, build, and say what changed."""

from dataclasses import dataclass
from pathlib import Path

from hangerdb.api.build import BuildResult, PathLike, build
from hangerdb.api.diff import Diff, diff
from hangerdb.api.findings import findings
from hangerdb.checklist import left_to_confirm
from hangerdb.input_folder import InputFolder, file_stem, filling
from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.profile import load_profiles
from hangerdb.pipeline.profile.draft import draft_profile
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.sources import Source, file_hash, find_sources, holds_documents, open_source
from hangerdb.starter import INPUT_FOLDER, starter_files
from hangerdb.warehouse.build.intake import take_in
from hangerdb.warehouse.build.issue import Issue
from hangerdb.warehouse.build.replace import check_replaceable
from hangerdb.warehouse.build.summary import DocumentSummary, RecordedSource, recorded_sources
from hangerdb.warehouse.connection import Warehouse, warehouse_path
from hangerdb.warehouse.diff.changes import compare
from hangerdb.warehouse.diff.snapshot import Snapshot, snapshot
from hangerdb.warehouse.review.findings import Finding


@dataclass(frozen=True)
class AddResult:
    """What became of a new document."""

    document: DocumentSummary
    """Its issue, as the warehouse now has it."""
    path: Path
    """Its place in the input folder."""
    drafted_profile: Path | None
    build: BuildResult
    diff: Diff
    """Against the issue before it. Where it replaced another reading of the same issue: against that."""
    findings: list[Finding]
    to_confirm: list[str]


def add(
    file: PathLike,
    *,
    folder: PathLike = INPUT_FOLDER,
    db: PathLike | None = None,
    verify: bool = True,
    force: bool = False,
    progress: Progress | None = None,
) -> AddResult:
    """Copy an ETA into the input folder and build the warehouse with it. If that fails, nothing is changed.

    The warehouse keeps what it was built from. An empty folder gets the starter set too.
    """
    source, path = open_source(Path(file)), warehouse_path(db)
    check_replaceable(path, force=force)
    before = recorded_sources(path)
    with filling(Path(folder)) as inputs:
        _keep_starter_set(inputs, before)
        sources = [inputs.path, *_elsewhere(before, inputs.path)]
        issue = _identify(source, sources, progress)
        replaced = _other_reading(path, before, issue, source)
        kept = inputs.copy_in(source, issue.doc_id)
        drafted = _draft(inputs, issue)
        built = build(sources, db=path, force=force, verify=[kept] if verify else None, progress=progress)
    document = next(document for document in built.documents if document.doc_id == issue.doc_id)
    if source.sha256 not in {loaded.sha256 for loaded in recorded_sources(path)}:
        step = f"{kept} is not loaded: {document.file_name} is the same issue and takes precedence. Remove one of them."
        return AddResult(document, kept, drafted, built, Diff(None, issue.doc_id, []), [], [step])
    with Warehouse(path) as warehouse:
        changes = _changes(warehouse, issue, replaced)
        found = findings(issue.doc_id, db=warehouse)
    to_confirm = left_to_confirm(issue, document, found, inputs.path, drafted)
    return AddResult(document, kept, drafted, built, changes, found, to_confirm)


def _keep_starter_set(inputs: InputFolder, before: list[RecordedSource]) -> None:
    """A build takes the starter set only while the folder has no document, so the first one would displace it."""
    if holds_documents(inputs.path):
        return
    loaded = {source.sha256 for source in before}
    for file in starter_files():
        if not before or file_hash(file) in loaded:
            inputs.write([file.stem], file.suffix, file.read_bytes())


def _elsewhere(before: list[RecordedSource], folder: Path) -> list[Path]:
    """The warehouse's sources that the folder does not hold."""
    in_folder = {source.sha256 for source in find_sources([folder]).documents}
    outside = [s.path for s in before if s.sha256 not in in_folder and not s.path.is_relative_to(folder.resolve())]
    if lost := [path for path in outside if not path.is_file()]:
        advice = f"Put it into {folder}, or run `hangerdb build` to go on without it."
        raise SourceError("\n".join([*(f"{path}: the warehouse holds it, but it is gone" for path in lost), advice]))
    return outside


def _identify(source: Source, sources: list[Path], progress: Progress | None) -> Issue:
    profiles = load_profiles(find_sources(sources).profiles)
    intake = take_in([source], profiles, engine="pdfium", verify=(), progress=progress)
    if not intake.issues:
        raise SourceError("\n".join([*intake.failures, "Nothing was added."]))
    return intake.issues[0][1]


def _other_reading(path: Path, before: list[RecordedSource], issue: Issue, source: Source) -> Snapshot | None:
    """The same issue as the warehouse has it from another file, such as an extract."""
    if not any(old.doc_id == issue.doc_id and old.sha256 != source.sha256 for old in before):
        return None
    with Warehouse(path) as warehouse:
        return snapshot(warehouse, issue.doc_id)


def _changes(warehouse: Warehouse, issue: Issue, replaced: Snapshot | None) -> Diff:
    if replaced is None:
        return diff(issue.eta, new=issue.doc_id, db=warehouse)
    return Diff(issue.doc_id, issue.doc_id, compare(replaced, snapshot(warehouse, issue.doc_id)))


def _draft(inputs: InputFolder, issue: Issue) -> Path | None:
    if issue.profile or not issue.has_hanger_data:
        return None
    text = draft_profile(issue.identity, issue.manufacturer, issue.families, issue.facts)
    return inputs.write([file_stem(issue.eta)], ".toml", text.encode())
