"""Take in a new ETA: identify it, keep it, verify it, draft its profile, build, and say what changed."""

from dataclasses import dataclass, field
from pathlib import Path

from hangerdb.api.build import BuildResult, PathLike
from hangerdb.api.diff import Diff, diff, with_text
from hangerdb.api.findings import findings
from hangerdb.checklist import left_to_confirm, quoted
from hangerdb.pipeline.encoding import as_text
from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.identity.facts import settings_from
from hangerdb.pipeline.profile import load_profiles
from hangerdb.pipeline.profile.files import profiles_of
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.sources import Source, Sources, files_beside, find_sources, open_source
from hangerdb.project import REMOVED, Project, changing, file_stem
from hangerdb.starter import INPUT_FOLDER
from hangerdb.warehouse.build.issue import FEWER_VALUES, Issue
from hangerdb.warehouse.build.summary import DocumentSummary
from hangerdb.warehouse.catalogue.products import match_products
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.diff.changes import compare
from hangerdb.warehouse.diff.sentences import Sentence
from hangerdb.warehouse.diff.snapshot import Snapshot, snapshot
from hangerdb.warehouse.diff.text import prose_of
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.review.findings import Finding
from hangerdb.warehouse.sources.recorded import recorded_sources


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
    held_back: str | None = None
    """Why the document does not answer: it would lose data, because parts of it were not understood."""
    starter_files: list[Path] = field(default_factory=list)
    """The extracts that were copied into the folder, because it had no document."""


def add(
    file: PathLike,
    *,
    folder: PathLike | None = INPUT_FOLDER,
    db: PathLike | None = None,
    verify: bool = True,
    force: bool = False,
    progress: Progress | None = None,
) -> AddResult:
    """Copy an ETA into the input folder and build the warehouse with it. If that fails, nothing is changed.

    The warehouse keeps what it was built from. An empty folder gets the starter set too. With `folder=None`
    the folder is the one that the warehouse was built from.
    """
    source = open_source(Path(file))
    with changing(db, folder, force=force) as project:
        starter_files = project.keep_starter_set()
        issue = project.identify(source, _sources(project), progress)
        replaced = _other_reading(project, issue, source)
        kept = _copy_in(project, source, issue.doc_id)
        is_new = issue.eta not in load_profiles(_sources(project).profiles)
        drafted = project.draft(issue) if is_new and issue.has_hanger_data else None
        built = project.build(_sources(project), verify=[source.sha256] if verify else (), progress=progress)
        document = next(document for document in built.documents if document.doc_id == issue.doc_id)
        if source.sha256 not in {loaded.sha256 for loaded in recorded_sources(project.path) if loaded.doc_id}:
            return _passed_over(document, kept, drafted, built, issue)
        with Warehouse(project.path) as warehouse:
            changes = _changes(warehouse, issue, replaced)
            found = findings(issue.doc_id, db=warehouse)
    settings = settings_from(issue.facts, issue.profile) if issue.profile else {}
    steps = left_to_confirm(document, found, drafted, settings)
    return AddResult(document, kept, drafted, built, changes, found, steps, document.held_back, starter_files)


def add_products(
    file: PathLike,
    *,
    folder: PathLike | None = INPUT_FOLDER,
    db: PathLike | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> BuildResult:
    """Copy a maker's product list into the input folder and rebuild. An earlier list of its name is moved aside."""
    path = Path(file)
    with changing(db, folder, force=force) as project:
        content, target = path.read_bytes(), project.folder / path.name
        project.keep_starter_set()
        if target.exists() and target.read_bytes() != content:
            project.set_aside(target)
        project.write(target, content)
        return project.build(_sources(project), check=lambda new: _require_products(new, path), progress=progress)


def _require_products(warehouse: Warehouse, path: Path) -> None:
    if not warehouse.rows(f"FROM history.products WHERE contains(source, {literal(as_text(path.name))}) LIMIT 1"):
        causes = match_products(catalogue_of(warehouse), [path])[1] or [f"{path}: it lists no product"]
        raise SourceError("\n".join([*causes, "Nothing was changed."]))


def _sources(project: Project) -> Sources:
    """All that the folder holds, and the warehouse's sources from elsewhere that the folder has no copy of."""
    folders = [project.folder] if project.folder.is_dir() else []
    inside = find_sources(folders)
    hashes = {source.sha256 for source in inside.documents}
    names = {path.name for path in (*inside.profiles, *inside.product_lists)}
    outside = [source for source in project.sources if source.sha256 not in hashes and not project.holds(source.path)]
    outside = [
        source for source in outside if source.kind in ("document", "passed_over") or source.path.name not in names
    ]
    if lost := [source.path for source in outside if not source.path.is_file() and source.kind != "passed_over"]:
        advice = f"Put it into {project.folder}, or run `hangerdb build` to go on without it."
        raise SourceError("\n".join([*(f"{path}: the warehouse holds it, but it is gone" for path in lost), advice]))
    return find_sources([*(source.path for source in outside if source.path.is_file()), *folders])


def _copy_in(project: Project, source: Source, doc_id: str) -> Path:
    """The document's place in the folder: where it is already, else under its own name, else under its issue's."""
    for present in find_sources([project.folder]).documents if project.folder.is_dir() else ():
        if present.sha256 == source.sha256:
            return present.path
    passed_over = source.path.name.startswith((".", "~$")) or source.path.stem.upper() in ("README", "LICENSE")
    stems = [file_stem(doc_id)] if passed_over else [source.path.stem, file_stem(doc_id)]
    target = project.free_name(stems, ".pdf" if source.is_pdf else source.path.suffix)
    if source.path.parent.name == REMOVED and project.holds(source.path):
        # The profiles that `remove` took out with it come back too.
        for profile in profiles_of(doc_id.partition("@")[0], files_beside(source.path.parent)):
            project.move(profile, project.free_name([profile.stem], profile.suffix))
        return project.move(source.path, target)
    return project.write(target, source.path.read_bytes())


def _passed_over(
    document: DocumentSummary, kept: Path, drafted: Path | None, built: BuildResult, issue: Issue
) -> AddResult:
    steps = [f"{kept} is not loaded: {document.file_name} is the same issue and takes precedence."]
    cause = next(
        (text.partition(FEWER_VALUES)[2] for text in built.warnings if text.startswith(f"{kept}: not loaded")), ""
    )
    if cause:
        steps[0] += f" {FEWER_VALUES}{cause}. To see what was read:\nhangerdb tables {quoted(kept)} --explain"
    steps.append(f"Take one of the two out. For the new file:\nhangerdb remove {quoted(kept)}")
    return AddResult(document, kept, drafted, built, Diff(None, issue.doc_id, []), [], steps, cause or None)


def _other_reading(project: Project, issue: Issue, source: Source) -> tuple[Snapshot, list[Sentence]] | None:
    """The same issue as the warehouse has it from another file, such as an extract."""
    if not any(old.doc_id == issue.doc_id and old.sha256 != source.sha256 for old in project.sources):
        return None
    with Warehouse(project.path) as warehouse:
        return snapshot(warehouse, issue.doc_id), prose_of(warehouse.connection, issue.doc_id)


def _changes(warehouse: Warehouse, issue: Issue, replaced: tuple[Snapshot, list[Sentence]] | None) -> Diff:
    if replaced is None:
        return diff(issue.eta, new=issue.doc_id, db=warehouse)
    rows, text = replaced
    changes = compare(rows, snapshot(warehouse, issue.doc_id))
    return with_text(Diff(issue.doc_id, issue.doc_id, changes, text_against=issue.doc_id), text, warehouse)
