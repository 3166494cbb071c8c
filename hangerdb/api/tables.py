"""`hangerdb.tables`."""

import re
import warnings
from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import NotRequired, TypedDict, cast

from hangerdb.pipeline.errors import HangerdbError, SourceError, UsageError
from hangerdb.pipeline.model import Page, RawDocument
from hangerdb.pipeline.readers import pdf, require_content
from hangerdb.pipeline.readers.assemble import assemble
from hangerdb.pipeline.readers.transcript import read_transcript
from hangerdb.pipeline.reading import Progress
from hangerdb.pipeline.records import Recognition
from hangerdb.pipeline.sources import MAX_PAGES, find_sources, open_source
from hangerdb.warehouse.connection import Database

Pages = str | int | Iterable[int] | None

_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:([-–])\s*(\d{0,9})\s*)?")
_IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg")
_MOST_PAGES_DRAWN = 20


class Observed(TypedDict):
    """A body cell, and what it is taken for. Row and column count from 0."""

    row: int
    col: int
    text: str
    size: str
    labels: list[str]
    quantity: str | None
    dimensions: str
    unit: str | None
    doubt: str | None


class Table(TypedDict):
    """A raw table. A spanning cell stands at its top left position, and the positions it covers are empty."""

    page: int | None
    """Where the table starts. A transcript has no pages."""
    caption: str
    rows: list[list[str]]
    state: NotRequired[str]
    """With `explain`: loaded, ignored or unrecognised, with its `reason` and its `observations`."""
    reason: NotRequired[str | None]
    observations: NotRequired[list[Observed]]


def tables(
    file: str | PathLike[str],
    pages: Pages = None,
    *,
    engine: str = "pdfium",
    image: str | PathLike[str] | None = None,
    explain: bool = False,
    db: Database = None,
) -> list[Table]:
    """The raw tables of any PDF or transcript, ETA or not.

    `pages` count from 1: `4`, `[3, 4]` or `"3-5,9"`. `image` names a PNG file, in which what was found is
    drawn on the pages. `explain` adds what each cell is taken for, with the profiles that lie beside the file.
    The warehouse, `db`, is neither needed nor touched.
    """
    document = read(Path(file), pages, engine, None if image is None else Path(image))
    for warning in document.warnings:
        warnings.warn(f"{file}: {warning}", stacklevel=2)
    return described(Path(file), document, explain=explain)


def described(path: Path, document: RawDocument, *, explain: bool) -> list[Table]:
    """The public form of a document's tables."""
    found: list[Table] = [{"page": t.page, "caption": t.caption, "rows": t.rows()} for t in document.tables]
    if explain:
        recognition = _recognised(path, document)
        for table, outcome in zip(found, recognition.outcomes, strict=True):
            table.update({"state": outcome.state, "reason": outcome.reason, "observations": []})
        for cell, (labels, quantity, dimensions, unit, doubt), size in recognition.observations:
            place = {"row": cell.row, "col": cell.col, "text": cell.text, "size": size, "labels": list(labels)}
            said = {"quantity": quantity, "dimensions": dimensions, "unit": unit, "doubt": doubt}
            found[cell.table]["observations"].append(cast(Observed, place | said))
    return found


def _recognised(path: Path, document: RawDocument) -> Recognition:
    from hangerdb.pipeline.identity.identify import identify
    from hangerdb.pipeline.profile import load_profiles
    from hangerdb.pipeline.tables import recognise

    profiles = load_profiles(find_sources([path]).profiles)
    identity = identify(document, profiles)
    profile = profiles.get(identity.eta or "")
    return recognise(document, profile and profile.for_issue(identity.issued))


def read(path: Path, pages: Pages, engine: str, image: Path | None, progress: Progress | None = None) -> RawDocument:
    """The document, or those pages of it."""
    if engine not in pdf.ENGINES:
        raise UsageError(f"unknown engine {engine!r}: choose from {', '.join(pdf.ENGINES)}")
    if not open_source(path).is_pdf:
        if pages is not None or image is not None:
            raise UsageError(f"{path}: a transcript has no pages to choose or to draw")
        return read_transcript(path)
    numbers = _page_numbers(path, pages)
    if image is not None:
        _check_image(image, len(numbers))
    found = pdf.read_pages(path, _reported(numbers, progress), engine)
    document = assemble(found)
    require_content(document, path)
    if image is not None:
        _draw(path, found, image)
    return document


def _page_numbers(path: Path, pages: Pages) -> list[int]:
    count = pdf.page_count(path)
    wanted = "1-" if pages is None else [pages] if isinstance(pages, int) else pages
    numbers = set()
    for number in _listed(wanted, count) if isinstance(wanted, str) else wanted:
        if not 1 <= number <= count:
            raise UsageError(f"{path}: there is no page {number}; the last is {count}")
        numbers.add(number)
    if not numbers:
        raise UsageError("no page was chosen")
    if len(numbers) > MAX_PAGES:
        raise SourceError(f"{path}: {len(numbers):,} pages are over the limit of {MAX_PAGES:,}; choose some of them")
    return sorted(numbers)


def _listed(pages: str, count: int) -> Iterator[int]:
    """The numbers in `3-5,9,12-`."""
    for part in pages.split(","):
        match = _RANGE.fullmatch(part)
        if not match or (match[3] and int(match[3]) < int(match[1])):
            raise UsageError(f"{pages!r} is no choice of pages: write 4, 3-5, 3-5,9 or 12-")
        first = int(match[1])
        yield from range(first, int(match[3] or (max(first, count) if match[2] else first)) + 1)


def _reported(numbers: list[int], progress: Progress | None) -> Iterator[int]:
    for done, number in enumerate(numbers):
        if progress:
            progress(done, len(numbers))
        yield number


def _check_image(image: Path, pages: int) -> None:
    if image.suffix.lower() not in _IMAGE_SUFFIXES:
        raise UsageError(f"{image}: an image's name must end in {', '.join(_IMAGE_SUFFIXES)}")
    if pages > _MOST_PAGES_DRAWN:
        raise UsageError(f"{pages} pages are too many for one image: choose at most {_MOST_PAGES_DRAWN} with --pages")


def _draw(path: Path, pages: list[Page], image: Path) -> None:
    from hangerdb.pipeline.readers.picture import draw_tables

    try:
        image.parent.mkdir(parents=True, exist_ok=True)
        draw_tables(path, pages).save(image)
    except OSError as error:
        raise HangerdbError(f"{image}: cannot be written: {error.strerror or error}") from error
