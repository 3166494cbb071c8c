"""Find the documents and profiles that a build is given."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.readers import TRANSCRIPT_SUFFIXES

MAX_BYTES = 500_000_000
MAX_PAGES = 2_000
MAX_PROFILE_BYTES = 5_000_000
DOCUMENT_SUFFIXES = (".pdf", *TRANSCRIPT_SUFFIXES)
LIST_SUFFIXES = (".csv", ".xlsx")
"""Of the makers' product lists."""
PROFILE_KEY = re.compile(rb"(?m)^[^\w\n]*+(eta\W*=|(corrections|confirmations|notes|labels|families|design)[].])")


@dataclass(frozen=True)
class Source:
    """One document file."""

    path: Path
    sha256: str
    is_pdf: bool
    named: bool
    """Given by its own name, and not found in a folder."""

    def has_changed(self) -> bool:
        """Whether the file is no longer what was hashed."""
        return not self.path.is_file() or file_hash(self.path) != self.sha256


@dataclass
class Sources:
    """The input of a build. Files of the same content stand once."""

    documents: list[Source] = field(default_factory=list)
    duplicates: list[Source] = field(default_factory=list)
    profiles: list[Path] = field(default_factory=list)
    product_lists: list[Path] = field(default_factory=list)
    beside: set[Path] = field(default_factory=set)
    """The profiles that nobody asked for: they lie beside a file that was named."""
    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def file_hash(path: Path) -> str:
    """SHA-256 of a file's content."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def open_source(path: Path, *, named: bool = True) -> Source:
    """Check that a file can be a document at all, and hash it."""
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise SourceError(f"{path}: not a file")
        if size == 0:
            raise SourceError(f"{path}: the file is empty")
        if size > MAX_BYTES:
            raise SourceError(f"{path}: {size / 1e6:,.0f} MB is over the limit of {MAX_BYTES / 1e6:.0f} MB")
        with path.open("rb") as file:
            is_pdf = path.suffix.lower() == ".pdf" or file.read(5) == b"%PDF-"
        if not is_pdf and path.suffix.lower() not in TRANSCRIPT_SUFFIXES:
            raise SourceError(f"{path}: not a PDF, and not a transcript ({', '.join(TRANSCRIPT_SUFFIXES)})")
        return Source(path, file_hash(path), is_pdf, named)
    except OSError as error:
        raise SourceError(f"{path}: {error.strerror}") from error


def find_sources(paths: Iterable[Path]) -> Sources:
    """The named files, what the named folders hold at any depth, and the profiles beside a named document."""
    found = Sources()
    named: dict[Path, bool] = {}
    others: list[Path] = []
    asked_for: set[Path] = set()
    for path in paths:
        if path.is_dir():
            for file in _files_in(path):
                if file.suffix.lower() in DOCUMENT_SUFFIXES:
                    named.setdefault(file, False)
                elif _goes_with_documents(file):
                    others.append(file)
                    asked_for.add(file.resolve())
                else:
                    found.warnings.append(f"{file}: not read: no PDF, transcript, profile or product list")
        elif path.suffix.lower() in (".toml", *LIST_SUFFIXES):
            others.append(path)
            asked_for.add(path.resolve())
        else:
            if not any(other.parent == path.parent for other in named):
                others += [file for file in files_beside(path.parent) if file.suffix.lower() == ".toml"]
            named[path] = True
    for place, path in {path.resolve(): path for path in others}.items():
        (found.profiles if path.suffix.lower() == ".toml" else found.product_lists).append(path)
        found.beside |= set() if place in asked_for else {path}
    _open_each_once(named, found)
    return found


def files_beside(folder: Path) -> list[Path]:
    """The profiles and product lists in the folder itself."""
    return list(filter(_goes_with_documents, sorted(folder.glob("[!.~]*"))))


def holds_documents(folder: Path) -> bool:
    """Whether a build would find a PDF or a transcript there."""
    return any(file.suffix.lower() in DOCUMENT_SUFFIXES for file in _files_in(folder))


def _open_each_once(named: dict[Path, bool], found: Sources) -> None:
    by_hash: dict[str, Source] = {}
    for path in sorted(named, key=lambda path: (len(path.name), path.name, path)):
        try:
            source = open_source(path, named=named[path])
        except SourceError as error:
            found.failures.append(str(error))
            continue
        first = by_hash.setdefault(source.sha256, source)
        if first.path.resolve() != path.resolve():
            found.warnings.append(f"{path}: the same file as {first.path}; loaded once")
            found.duplicates.append(source)
    found.documents = list(by_hash.values())


def _files_in(folder: Path) -> list[Path]:
    def wanted(path: Path) -> bool:
        hidden = any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        return not (hidden or path.is_dir() or path.stem.upper() in ("README", "LICENSE") or path.suffix == ".duckdb")

    return sorted(filter(wanted, folder.rglob("*")))


def _goes_with_documents(path: Path) -> bool:
    return path.suffix.lower() in LIST_SUFFIXES or _is_profile(path)


def _is_profile(path: Path) -> bool:
    """Other TOML files may stand beside a document. One that only looks like a profile must fail loudly."""
    if path.suffix.lower() != ".toml":
        return False
    try:
        with path.open("rb") as file:
            content = file.read(MAX_PROFILE_BYTES).replace(b"\0", b"").replace(b"\r", b"\n")
    except OSError:
        return True
    return path.name.upper().startswith("ETA") or bool(PROFILE_KEY.search(content))
