"""Read the warehouse's PDFs again with the other engines."""

from hangerdb.api.build import BuildResult, PathLike
from hangerdb.pipeline.errors import UsageError
from hangerdb.pipeline.reading import Progress
from hangerdb.project import changing


def verify(
    eta: str | None = None, *, db: PathLike | None = None, force: bool = False, progress: Progress | None = None
) -> BuildResult:
    """Compare every numeric cell of one ETA, or of all, with pdfplumber's and camelot's reading and the rendered page.

    The warehouse is built again from the same files, with each disagreement as a finding.
    """
    with changing(db, force=force) as project:
        documents = [source for source in project.sources if source.doc_id]
        chosen = [one for one in documents if eta is None or eta.upper().replace(" ", "-") in str(one.doc_id)]
        if not chosen:
            raise UsageError(f"no {eta} in {project.path}. It has {', '.join(str(one.doc_id) for one in documents)}")
        again = [source.sha256 for source in documents if source in chosen or source.verified]
        return project.rebuild(verify=again, progress=progress)
