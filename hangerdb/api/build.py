"""Build the warehouse from ETAs and profiles."""

import gc
import os
import pickle
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from hangerdb.pipeline.cache import Cache, digest
from hangerdb.pipeline.errors import HangerdbError, SourceError, UsageError
from hangerdb.pipeline.readers.pdf import ENGINES
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.sources import Sources, file_hash, find_sources
from hangerdb.starter import default_sources
from hangerdb.warehouse.build.replace import replacing
from hangerdb.warehouse.build.summary import DocumentSummary, recorded_sources, summarise
from hangerdb.warehouse.connection import Warehouse, warehouse_path

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class BuildResult:
    """What a build did. `failures` are the files left out under `keep_going`."""

    path: Path
    documents: list[DocumentSummary]
    failures: list[str]
    warnings: list[str]
    verification: dict[str, Mapping[str, int]]
    """Counts of cells by `doc_id`, for the documents that the other engines read again."""


@dataclass
class _Remarks:
    """What a build has to say besides the file. It is cached with the file."""

    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    verification: dict[str, Mapping[str, int]] = field(default_factory=dict)


def build(
    sources: PathLike | Iterable[PathLike] | None = None,
    *,
    db: PathLike | None = None,
    engine: str = "pdfium",
    strict: bool = False,
    keep_going: bool = False,
    force: bool = False,
    verify: bool | Iterable[PathLike] | None = None,
    progress: Progress | None = None,
) -> BuildResult:
    """Read files and folders into a new warehouse, which replaces the old one only if all goes well.

    With no sources it reads `./raw_pdfs`, else the starter set. `verify` has all PDFs (True) or the
    named ones read again by the other engines. Unless it is False, a file on which they disagreed
    before is verified again, so that its findings stay.
    """
    if engine not in ENGINES:
        raise UsageError(f"unknown engine {engine!r}: choose from {', '.join(ENGINES)}")
    paths = [Path(sources)] if isinstance(sources, str | os.PathLike) else list(map(Path, sources or ()))
    found = find_sources(paths or default_sources())
    _stop_on(found.failures, keep_going=keep_going and bool(found.documents))
    if not found.documents:
        raise HangerdbError(f"{', '.join(map(str, paths))}: no PDF or transcript there")
    path = warehouse_path(db)
    with replacing(path, force=force) as new_file:
        before = recorded_sources(path)
        verified = _to_verify(found, verify, {source.sha256 for source in before if source.disputed})
        remarks = _write_or_restore(new_file, found, engine, verified, progress, keep_going=keep_going)
        with Warehouse(new_file) as warehouse:
            documents = summarise(warehouse)
        if strict:
            _be_strict(documents)
    gone = {source.doc_id for source in before if source.doc_id} - {document.doc_id for document in documents}
    dropped = [f"{doc_id} is not among these sources, and so no longer in the warehouse" for doc_id in sorted(gone)]
    warnings = found.warnings + remarks.warnings + dropped
    return BuildResult(path, documents, found.failures + remarks.failures, warnings, remarks.verification)


def _to_verify(found: Sources, verify: bool | Iterable[PathLike] | None, disputed: set[str]) -> list[str]:
    """The hashes of the files to verify."""
    pdfs = {source.sha256 for source in found.documents if source.is_pdf}
    if isinstance(verify, bool):
        return sorted(pdfs) if verify else []
    return sorted(pdfs & (disputed | {file_hash(Path(path)) for path in verify or ()}))


def _write_or_restore(
    file: Path, found: Sources, engine: str, verified: list[str], progress: Progress | None, *, keep_going: bool
) -> _Remarks:
    """The warehouse is a function of its input, so the same input takes the finished file from the cache."""
    profiles = {path: file_hash(path) if path.is_file() else "" for path in found.profiles}
    cache = Cache()
    key = digest("warehouse", Path.cwd(), found.documents, profiles, engine, verified)
    if cached := cache.get(key):
        remarks, content = pickle.loads(cached)
        file.write_bytes(content)
        return _Remarks(**remarks)
    with _seldom_collecting():
        remarks = _write(file, found, profiles, engine, verified, progress, keep_going=keep_going)
    if not remarks.failures:
        cache.put(key, pickle.dumps((vars(remarks), file.read_bytes())))
    cache.trim()
    return remarks


def _write(
    file: Path,
    found: Sources,
    profile_files: Mapping[Path, str],
    engine: str,
    verified: list[str],
    progress: Progress | None,
    *,
    keep_going: bool,
) -> _Remarks:
    # Imported late: a build from the cache needs none of this, and pandas loads while the workers read.
    from hangerdb.pipeline.profile import load_profiles
    from hangerdb.warehouse.build.intake import take_in
    from hangerdb.warehouse.build.issue import one_per_issue

    profiles = load_profiles(profile_files)
    intake = take_in(found.documents, profiles, engine=engine, verify=verified, progress=progress)
    _stop_on(
        intake.failures + ([] if intake.issues else intake.warnings), keep_going=keep_going and bool(intake.issues)
    )
    issues, passed_over = one_per_issue(intake.issues)

    from hangerdb.warehouse.build.load import write_warehouse

    write_warehouse(file, issues, profiles, profile_files)
    warnings = [f"{source.path}: {warning}" for source, issue in issues for warning in issue.warnings]
    verification = {issue.doc_id: issue.verification for _, issue in issues if issue.verification is not None}
    return _Remarks(intake.failures, intake.warnings + passed_over + warnings, verification)


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """A build makes a million small objects and hardly a cycle; at its usual pace the collector doubles the time."""
    usual = gc.get_threshold()
    gc.set_threshold(500_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _stop_on(failures: list[str], *, keep_going: bool) -> None:
    if failures and not keep_going:
        advice = "The warehouse is left as it was. --keep-going builds it from the files that can be read."
        raise SourceError("\n".join([*failures, advice]))


def _be_strict(documents: list[DocumentSummary]) -> None:
    faults = [
        f"{document.file_name}: {count} {what}"
        for document in documents
        for what, count in (
            ("unrecognised table(s)", document.tables_unrecognised),
            ("stale correction(s)", document.stale_corrections),
        )
        if count
    ]
    if faults:
        advice = "The warehouse is left as it was. Build without --strict, and `hangerdb findings` shows each."
        raise HangerdbError("\n".join([*faults, advice]))
