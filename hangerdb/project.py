"""A warehouse with the files that it was built from, and changes to them that succeed whole or not at all."""

import os
import re
import shutil
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from hangerdb.pipeline.errors import HangerdbError, SourceError
from hangerdb.pipeline.identity.draft import draft_profile
from hangerdb.pipeline.profile.files import load_profiles, profiles_of
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.sources import (
    Source,
    Sources,
    file_hash,
    files_beside,
    find_sources,
    holds_documents,
    open_source,
)
from hangerdb.starter import INPUT_FOLDER, is_starter, starter_files
from hangerdb.warehouse.build.intake import take_in
from hangerdb.warehouse.build.issue import Issue
from hangerdb.warehouse.build.replace import check_replaceable, locked
from hangerdb.warehouse.build.run import Build, BuildResult
from hangerdb.warehouse.connection import Warehouse, warehouse_path
from hangerdb.warehouse.sources.recorded import Recorded, RecordedSource, recorded

REMOVED = ".removed"
"""The folder, within the project's, to which `remove` moves a file. A build passes over hidden folders."""


class Project:
    """The warehouse at `path`, its sources, and the `folder` in which its documents and decisions are kept."""

    def __init__(self, path: Path, folder: Path | None = None, *, force: bool = False) -> None:
        record = recorded(path)
        self.path, self.engine, self.force = path, record.engine, force
        self.folder = folder or _folder_of(path, record)
        self.sources = [self._found_again(source) for source in record.sources]
        self._undo: list[Callable[[], object]] = []

    def holds(self, path: Path) -> bool:
        """Whether the file lies in the project's folder."""
        return path.parent.resolve().is_relative_to(self.folder.resolve())

    def profile_files(self, eta: str) -> list[Path]:
        """The user's profiles of an ETA, in the order in which they are laid over each other."""
        return profiles_of(eta, self._found().profiles)

    def profile_file(self, eta: str) -> Path:
        """The file in the folder that takes a decision on this ETA. An ETA that has no profile gets a draft."""
        if own := [path for path in self.profile_files(eta) if self.holds(path)]:
            return own[-1]
        documents = [source for source in self.sources if source.doc_id and source.doc_id.startswith(eta)]
        if documents and eta not in load_profiles(self.profile_files(eta)):
            return self.draft(self.identify(open_source(documents[-1].path), self._found()))
        return self.free_name([file_stem(eta)], ".toml")

    def identify(self, source: Source, others: Sources, progress: Progress | None = None) -> Issue:
        """Read and check one document, with the profiles of `others`."""
        intake = take_in([source], load_profiles(others.profiles), engine=self.engine, verify=(), progress=progress)
        if not intake.issues:
            raise SourceError("\n".join([*intake.failures, "Nothing was changed."]))
        return intake.issues[0][1]

    def draft(self, issue: Issue) -> Path:
        """Write a profile, not yet confirmed, from what the document states."""
        text = draft_profile(issue.identity, issue.manufacturer, issue.families, issue.facts)
        return self.write(self.free_name([file_stem(issue.eta)], ".toml"), text.encode())

    def free_name(self, stems: Sequence[str], suffix: str, within: str = "") -> Path:
        """The first of the names that is free in the folder; after them, the last one with a number."""
        names = chain(stems, (f"{stems[-1]}_{number}" for number in count(2)))
        return next(path for name in names if not os.path.lexists(path := self.folder / within / f"{name}{suffix}"))

    def write(self, path: Path, content: bytes) -> Path:
        """Make or replace a file."""
        self._make_folder(path.parent)
        before = path.read_bytes() if path.exists() else None
        _put(path, content)
        self._undo.append(path.unlink if before is None else lambda: _put(path, before))
        return path

    def move(self, path: Path, target: Path) -> Path:
        """Give a file another place."""
        self._make_folder(target.parent)
        path.rename(target)
        self._undo.append(lambda: target.rename(path))
        return target

    def set_aside(self, path: Path) -> Path:
        """Move a file to where no build reads it."""
        target = self.folder / REMOVED / path.name
        if target.exists():
            # What was removed last keeps its name, so that `add` brings back the latest profile and no older one.
            self.move(target, self.free_name([path.stem], path.suffix, f"{REMOVED}/earlier"))
        return self.move(path, target)

    def keep_starter_set(self) -> list[Path]:
        """Copy in the starter files that are in use. A build takes them only while the folder has no document."""
        if holds_documents(self.folder):
            return []
        used = {source.path.name for source in self.sources if is_starter(source.path)}
        copies = {
            file.name: self.write(self.folder / file.name, file.read_bytes())
            for file in starter_files()
            if file.name in used or not self.sources
        }
        self.sources = [
            replace(source, path=copies[source.path.name]) if is_starter(source.path) else source
            for source in self.sources
        ]
        return list(copies.values())

    def rebuild(
        self,
        *,
        check: Callable[[Warehouse], None] | None = None,
        verify: Collection[str] = (),
        progress: Progress | None = None,
    ) -> BuildResult:
        """Build from the same documents, with the profiles as they are now. `verify` has the hashes of PDFs."""
        documents = [source for source in self.sources if source.doc_id]
        if faults := [f"{source.path} {cause}" for source in documents if (cause := _trouble(source))]:
            raise SourceError("\n".join([*faults, "Nothing was changed. Run `hangerdb build` first."]))
        return self.build(self._found(), check=check, verify=verify, progress=progress)

    def build(
        self,
        found: Sources,
        *,
        check: Callable[[Warehouse], None] | None = None,
        verify: Collection[str] = (),
        progress: Progress | None = None,
    ) -> BuildResult:
        """Build from these files. Once that has succeeded, the changes stay. `check` is as for `Build.run`."""
        result = Build(found, self.path, self.folder, self.engine, verify, force=self.force, progress=progress).run(
            check
        )
        self._undo.clear()
        return result

    def undo(self) -> None:
        """Take back each change since the last build."""
        while self._undo:
            with suppress(OSError):
                self._undo.pop()()

    def _found(self) -> Sources:
        """The recorded files that are still there, with any new profile or product list beside them."""
        files = [source.path for source in self.sources if source.path.is_file()]
        others = [source.path for source in self.sources if source.kind in ("profile", "product_list")]
        found = find_sources([*files, *files_beside(self.folder)])
        order = list(dict.fromkeys(path.parent.resolve() for path in (*others, *found.profiles)))
        found.profiles.sort(key=lambda path: (order.index(path.parent.resolve()), path.name))
        return found

    def _found_again(self, source: RecordedSource) -> RecordedSource:
        """A document that is no longer in its place: renamed, or a starter file of another installation."""
        if source.kind not in ("document", "passed_over") or (source.path.is_file() and not _of_a_package(source.path)):
            return source
        in_folder = find_sources([self.folder]).documents if self.folder.is_dir() else []
        if renamed := [other.path for other in in_folder if other.sha256 == source.sha256]:
            return replace(source, path=renamed[0])
        starter = [file for file in starter_files() if file.name == source.path.name and not self.holds(source.path)]
        return replace(source, path=starter[0], sha256=file_hash(starter[0])) if starter else source

    def _make_folder(self, folder: Path) -> None:
        if not folder.is_dir():
            self._make_folder(folder.parent)
            folder.mkdir()
            self._undo.append(folder.rmdir)


@contextmanager
def changing(
    db: str | os.PathLike[str] | None, folder: str | os.PathLike[str] | None = None, *, force: bool = False
) -> Iterator[Project]:
    """The project, while other changes and builds wait. If the block fails, each file is put back as it was.

    Without a `folder` there must be a warehouse, which says where its folder is.
    """
    path = warehouse_path(db)
    if folder is None and not path.is_file():
        raise HangerdbError(f"{path}: no warehouse there. Run `hangerdb build`, or name the file with --db.")
    try:
        with locked(path):
            check_replaceable(path, force=force)
            project = Project(path, None if folder is None else Path(folder), force=force)
            try:
                yield project
            finally:
                project.undo()
    except OSError as error:
        raise HangerdbError(f"{error.filename or path}: {error.strerror}. Nothing was changed.") from error
    finally:
        with suppress(OSError):
            if not path.exists():
                Path(locked(path).lock_file).unlink()


def file_stem(name: str) -> str:
    """`ETA-23/0235@2023-04-24` as `ETA-23-0235_2023-04-24`."""
    return re.sub(r"[^\w-]", "-", name.replace("@", "_"))


def _folder_of(path: Path, record: Recorded) -> Path:
    """The recorded folder. If there is none, or it cannot be written: `raw_pdfs` beside the warehouse."""
    usual = path.parent.resolve() / INPUT_FOLDER
    own = [source.path.parent for source in record.sources if not is_starter(source.path)]
    is_usual = not own or any(folder.is_relative_to(usual) for folder in own)
    folder = record.folder or (usual if is_usual else own[-1])
    if _of_a_package(folder / "*") or not _is_writable(folder if folder.exists() else folder.parent):
        folder = usual
    return folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder


def _of_a_package(path: Path) -> bool:
    return path.parent.name == "starter_set"


def _is_writable(folder: Path) -> bool:
    """Even an administrator leaves a read-only folder alone. On Windows that mark means something else."""
    return os.access(folder, os.W_OK) and (os.name == "nt" or bool(folder.stat().st_mode & 0o222))


def _trouble(source: RecordedSource) -> str | None:
    if not source.path.is_file():
        return "is no longer there"
    return "has changed since the build" if file_hash(source.path) != source.sha256 else None


def _put(path: Path, content: bytes) -> None:
    """Write a file whole or not at all."""
    target = path.resolve()
    scratch = target.with_name(f".{os.getpid()}.writing")
    try:
        with scratch.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        scratch.unlink(missing_ok=True)
