"""A cache of bytes on disk. Whatever goes wrong with it only costs time."""

import hashlib
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_cache_path

MAX_BYTES = 500_000_000
SUFFIX = ".hangerdb-cache"
PACKAGES = ("pipeline", "validation", "warehouse", "api")
"""The parts of hangerdb that decide what a build writes."""
READERS = ("pipeline.readers", "pipeline.model")
"""Those that decide how a page is read."""
LIBRARIES = ("camelot", "duckdb", "numpy", "pandas", "pandera", "pdfplumber", "pypdfium2", "rapidocr")


def digest(*parts: object) -> str:
    """A key for values whose `repr` says all about them."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()


@cache
def code_version(parts: tuple[str, ...]) -> str:
    """Changes with any file of these parts of the program, and when a library is installed, upgraded or removed."""
    total = hashlib.sha256(sys.version.encode())
    for part in parts:
        spec = find_spec(f"hangerdb.{part}")
        assert spec and spec.origin
        file = Path(spec.origin)
        for path in sorted(file.parent.rglob("*")) if spec.submodule_search_locations else [file]:
            if path.suffix in (".py", ".sql", ".toml"):
                total.update(path.read_bytes())
    for library in LIBRARIES:
        spec = find_spec(library)
        total.update(repr(Path(spec.origin).stat().st_mtime_ns if spec and spec.origin else None).encode())
    return total.hexdigest()


class Cache:
    """Entries are keyed with the code version and carry a checksum: a damaged one counts as absent."""

    def __init__(self, parts: tuple[str, ...] = PACKAGES) -> None:
        self._parts = parts
        self.folder = Path(os.environ.get("HANGERDB_CACHE") or user_cache_path("hangerdb"))

    def get(self, key: str) -> bytes | None:
        """The entry's content, if it is there and whole."""
        path = self._path(key)
        try:
            with path.open("rb") as file:
                checksum, content = file.read(32), file.read()
            path.touch()
        except OSError:
            return None
        return content if checksum == _checksum(path, content) else None

    def put(self, key: str, content: bytes) -> None:
        """Store an entry, if the disk allows."""
        path = self._path(key)
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            handle, name = tempfile.mkstemp(suffix=SUFFIX, dir=self.folder)
            try:
                with os.fdopen(handle, "wb") as file:
                    file.writelines([_checksum(path, content), content])
                Path(name).replace(path)
            finally:
                Path(name).unlink(missing_ok=True)

    def trim(self) -> None:
        """Drop the entries that were used longest ago, down to `MAX_BYTES`."""
        with suppress(OSError):
            total = 0
            for path in sorted(self.folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
                total += path.stat().st_size
                if total > MAX_BYTES:
                    path.unlink()

    def _path(self, key: str) -> Path:
        return self.folder / f"{digest(key, code_version(self._parts))}{SUFFIX}"


def _checksum(path: Path, content: bytes) -> bytes:
    total = hashlib.sha256(path.name.encode())
    total.update(content)
    return total.digest()
