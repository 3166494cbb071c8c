"""Build the warehouse from ETAs and profiles."""

import os
from collections.abc import Iterable
from pathlib import Path

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.pipeline.readers.pdf import ENGINES
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.sources import file_hash, find_sources
from hangerdb.starter import INPUT_FOLDER, default_sources
from hangerdb.warehouse.build.run import Build
from hangerdb.warehouse.build.run import BuildResult as BuildResult
from hangerdb.warehouse.connection import warehouse_path

PathLike = str | os.PathLike[str]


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
    if not (found.documents or found.failures):
        raise HangerdbError(f"{', '.join(map(str, paths))}: no PDF or transcript there")
    folders = [path for path in paths if path.is_dir()] or [path.parent for path in paths] or [INPUT_FOLDER]
    hashes = verify if isinstance(verify, bool) else {file_hash(Path(path)) for path in verify or ()}
    return Build(found, warehouse_path(db), folders[-1], engine, hashes, strict, keep_going, force, progress).run()
