"""One build: from the files that were found to a new warehouse in the place of the old one."""

import gc
import pickle
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from hangerdb.pipeline.cache import Cache, digest
from hangerdb.pipeline.errors import HangerdbError, SourceError
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.sources import Sources, file_hash
from hangerdb.warehouse.build.replace import replacing, writing
from hangerdb.warehouse.build.summary import DocumentSummary, summarise
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.sources.places import stored
from hangerdb.warehouse.sources.recorded import RecordedSource, recorded_sources


@dataclass(frozen=True)
class BuildResult:
    """What a build did. `failures` are the files left out under `keep_going`."""

    path: Path
    documents: list[DocumentSummary]
    failures: list[str]
    warnings: list[str]
    verification: dict[str, Mapping[str, int]]
    """Counts of cells by `doc_id`, for the documents that the other engines read again."""


@dataclass(frozen=True)
class Build:
    """What to build, and how."""

    found: Sources
    path: Path
    folder: Path
    """The project's folder: where decisions are written."""
    engine: str = "pdfium"
    verify: bool | Collection[str] = ()
    """All PDFs, none, or those with these hashes and those on which the engines disagreed before."""
    strict: bool = False
    keep_going: bool = False
    force: bool = False
    progress: Progress | None = None

    def run(self, check: Callable[[Warehouse], None] | None = None) -> BuildResult:
        """Build. `check` sees the new file before it replaces the old one, and may raise."""
        found = self.found
        _stop_on(found.failures, keep_going=self.keep_going and bool(found.documents))
        with replacing(self.path, force=self.force) as file:
            before = recorded_sources(self.path)
            remarks = self._write_or_restore(file, self._to_verify(before))
            with Warehouse(file) as warehouse:
                documents = summarise(warehouse)
                if check:
                    check(warehouse)
            if self.strict:
                _be_strict(documents, [text for path, text in remarks.unused.items() if path not in found.beside])
        warnings = [*found.warnings, *remarks.warnings, *remarks.unused.values(), *self._dropped(before, documents)]
        return BuildResult(self.path, documents, found.failures + remarks.failures, warnings, remarks.verification)

    def _to_verify(self, before: list[RecordedSource]) -> list[str]:
        pdfs = {source.sha256 for source in self.found.documents if source.is_pdf}
        if isinstance(self.verify, bool):
            return sorted(pdfs) if self.verify else []
        return sorted(pdfs & {*self.verify, *(source.sha256 for source in before if source.disputed)})

    def _write_or_restore(self, file: Path, verified: list[str]) -> "_Remarks":
        """The warehouse is a function of its input, so the same input takes the finished file from the cache."""
        found, cache = self.found, Cache()
        hashes = {path: file_hash(path) if path.is_file() else "" for path in (*found.profiles, *found.product_lists)}
        key = digest("warehouse", Path.cwd(), found.documents, hashes, self.engine, verified)
        place = {"home": stored(self.path.parent), "folder": stored(self.folder)}
        if cached := cache.get(key):
            remarks, cached_place, content = pickle.loads(cached)
            file.write_bytes(content)
            if cached_place != place:
                with writing(file) as connection:
                    values = ", ".join(f"{name} = {literal(value)}" for name, value in place.items())
                    connection.execute(f"UPDATE meta.build SET {values}")
            return _Remarks(**remarks)
        with _seldom_collecting():
            remarks = self._write(file, hashes, verified, place)
        if not remarks.failures:
            cache.put(key, pickle.dumps((vars(remarks), place, file.read_bytes())))
        cache.trim()
        return remarks

    def _write(self, file: Path, hashes: Mapping[Path, str], verified: list[str], place: dict[str, str]) -> "_Remarks":
        # Imported late: a build from the cache needs none of this, and pandas loads while the workers read.
        from hangerdb.pipeline.profile.files import load_profiles, unused_profiles
        from hangerdb.warehouse.build.intake import take_in

        found = self.found
        profiles = load_profiles(found.profiles)
        intake = take_in(found.documents, profiles, engine=self.engine, verify=verified, progress=self.progress)
        failures = intake.failures + ([] if intake.issues else intake.warnings)
        _stop_on(failures, keep_going=self.keep_going and bool(intake.issues))

        from hangerdb.warehouse.build.load import Content, write_warehouse
        from hangerdb.warehouse.build.standing import arrange

        entries, warnings = arrange(intake.issues, profiles)
        warnings += [f"{entry.source.path}: {warning}" for entry in entries for warning in entry.issue.warnings]
        files = {path: ("profile" if path in found.profiles else "product_list", hashes[path]) for path in hashes}
        warnings += write_warehouse(file, Content(entries, profiles, files, {"engine": self.engine, **place}))
        issues = [entry.issue for entry in entries]
        verification = {issue.doc_id: issue.verification for issue in issues if issue.verification is not None}
        unused = unused_profiles(found.profiles, {issue.eta for issue in issues})
        return _Remarks(intake.failures, intake.warnings + warnings, verification, unused)

    def _dropped(self, before: list[RecordedSource], documents: list[DocumentSummary]) -> Iterator[str]:
        loaded = {document.doc_id for document in documents}
        for doc_id in sorted({source.doc_id for source in before if source.doc_id} - loaded):
            yield f"{doc_id} is not among these sources, and so no longer in the warehouse"
        names = {path.name for path in self.found.profiles}
        for source in before:
            if source.kind == "profile" and source.path.name not in names:
                yield f"{source.path} is not among these sources, and so what it says no longer holds"


@dataclass
class _Remarks:
    """What a build has to say besides the file. It is cached with the file."""

    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    verification: dict[str, Mapping[str, int]] = field(default_factory=dict)
    unused: dict[Path, str] = field(default_factory=dict)
    """A message for each profile whose ETA is not among the sources."""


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
        advice = "The warehouse is left as it was. Take such a file out, or use `hangerdb build --keep-going`."
        raise SourceError("\n".join([*failures, advice]))


def _be_strict(documents: list[DocumentSummary], unused_profiles: list[str]) -> None:
    faults = [
        f"{document.file_name}: {count} {what}"
        for document in documents
        for what, count in (
            ("unrecognised table(s)", document.tables_unrecognised),
            ("stale correction(s)", document.stale_corrections),
        )
        if count
    ]
    faults += [f"{document.file_name}: held back: {document.held_back}" for document in documents if document.held_back]
    faults += unused_profiles
    if faults:
        advice = "The warehouse is left as it was. Build without --strict, and `hangerdb findings` shows each."
        raise HangerdbError("\n".join([*faults, advice]))
