"""Read the warehouse's PDFs again with the other engines."""

from pathlib import Path

from hangerdb.api.build import BuildResult, PathLike, build
from hangerdb.pipeline.errors import SourceError, UsageError
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.sources import file_hash
from hangerdb.warehouse.build.summary import RecordedSource, recorded_sources
from hangerdb.warehouse.connection import Warehouse, warehouse_path


def verify(
    eta: str | None = None, *, db: PathLike | None = None, force: bool = False, progress: Progress | None = None
) -> BuildResult:
    """Compare every numeric cell with pdfplumber's and camelot's reading, of one ETA or of all.

    The warehouse is built again from the same files, with each disagreement as a finding.
    """
    path = warehouse_path(db)
    Warehouse(path).close()
    sources = recorded_sources(path)
    _require_unchanged(sources)
    documents = [source for source in sources if source.doc_id]
    chosen = [source for source in documents if eta is None or eta.upper().replace(" ", "-") in str(source.doc_id)]
    if not chosen:
        raise UsageError(f"no {eta} in {path}. It has {', '.join(str(source.doc_id) for source in documents)}")
    again = [source.path for source in documents if source in chosen or source.verified]
    return build([source.path for source in sources], db=path, force=force, verify=again, progress=progress)


def _require_unchanged(sources: list[RecordedSource]) -> None:
    def fault(path: Path, sha256: str) -> str | None:
        if not path.is_file():
            return "is no longer there"
        return "has changed since the build" if file_hash(path) != sha256 else None

    faults = [f"{source.path} {cause}" for source in sources if (cause := fault(source.path, source.sha256))]
    if faults:
        raise SourceError("\n".join([*faults, "Run `hangerdb build` first."]))
