"""Read many files at once: PDF pages in the worker pool, unchanged files from the cache."""

import os
import pickle
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from hangerdb.pipeline.cache import Cache, digest
from hangerdb.pipeline.errors import SourceError, UsageError
from hangerdb.pipeline.model import Page, RawDocument
from hangerdb.pipeline.pool import Pool
from hangerdb.pipeline.readers import require_content
from hangerdb.pipeline.readers.assemble import assemble
from hangerdb.pipeline.readers.transcript import read_transcript
from hangerdb.pipeline.sources import MAX_PAGES, Source

T = TypeVar("T")

PAGES_PER_CALL = 10
LONG = 250
SECONDS_PER_PAGE = 30.0
"""A call that takes longer than this per page, and as much again to start, counts as hung."""

Progress = Callable[[int, int], None]
"""Told the pages read so far, and the pages in all."""


@dataclass(frozen=True)
class Read:
    """A file as read, with the pages that a PDF was assembled from."""

    document: RawDocument
    pages: list[Page]


class Reader:
    """`start` sets the pool to work on files; `finish` then gives each one's document."""

    def __init__(self, pool: Pool, cache: Cache, engine: str, progress: Progress | None = None) -> None:
        self._pool, self._cache, self._engine, self._progress = pool, cache, engine, progress
        self._calls: dict[Source, list[Future[bytes]] | SourceError] = {}
        self._done: list[int] = []
        self._total = 0
        try:
            self._seconds = float(os.environ.get("HANGERDB_PAGE_SECONDS", SECONDS_PER_PAGE))
        except ValueError as error:
            raise UsageError(f"HANGERDB_PAGE_SECONDS must be a number: {error}") from error

    def start(self, sources: Iterable[Source]) -> None:
        """Queue the pages of every PDF that is not in the cache."""
        unread = [source for source in sources if source.is_pdf and self._cache.get(self._key(source)) is None]
        counts = [self._submit("hangerdb.pipeline.readers.pdf:page_count", source.path, pages=1) for source in unread]
        for source, count in zip(unread, counts, strict=True):
            try:
                self._calls[source] = self._queue(source.path, pickle.loads(count.result()))
            except SourceError as error:
                self._calls[source] = error

    def finish(self, source: Source) -> Read:
        """Wait for one file. Raises `SourceError` if it cannot be read."""
        if not source.is_pdf:
            return Read(read_transcript(source.path), [])
        return assembled(source.path, self._chunks(source))

    def is_long(self, source: Source) -> bool:
        """Whether a file that is being read has more than `LONG` pages."""
        calls = self._calls.get(source)
        return isinstance(calls, list) and len(calls) * PAGES_PER_CALL > LONG

    def hand_on(self, source: Source, pool: Pool, function: str, *arguments: object) -> bytes:
        """Wait for a PDF's pages, and have another pool call `function(path, pickled_runs_of_pages, *arguments)`."""
        chunks = self._chunks(source)
        seconds = self._seconds * PAGES_PER_CALL * len(chunks)
        return pool.submit(function, source.path, chunks, *arguments, seconds=seconds).result()

    def over_pages(self, function: str, path: Path, pages: list[Page]) -> list[bytes]:
        """Call `function(path, some_pages)` in the pool until all pages are served. The results are pickled."""
        self._total += len(pages)
        calls = [
            self._counted(self._submit(function, path, some, pages=len(some)), len(some)) for some in _split(pages)
        ]
        return [call.result() for call in calls]

    def _chunks(self, source: Source) -> list[bytes]:
        if source not in self._calls:
            if cached := self._cache.get(self._key(source)):
                return list(pickle.loads(cached))
            self.start([source])
        calls = self._calls.pop(source)
        if isinstance(calls, SourceError):
            raise calls
        chunks = [call.result() for call in calls]
        if source.has_changed():
            raise SourceError(f"{source.path}: the file changed while it was read; build again")
        self._cache.put(self._key(source), pickle.dumps(chunks))
        return chunks

    def _queue(self, path: Path, count: int) -> list[Future[bytes]]:
        if count > MAX_PAGES:
            raise SourceError(f"{path}: {count:,} pages are over the limit of {MAX_PAGES:,}")
        self._total += count
        function = "hangerdb.pipeline.readers.pdf:read_pages"
        return [
            self._counted(self._submit(function, path, numbers, self._engine, pages=len(numbers)), len(numbers))
            for numbers in _split(list(range(1, count + 1)))
        ]

    def _submit(self, function: str, path: Path, *arguments: object, pages: int) -> Future[bytes]:
        return self._pool.submit(function, path, *arguments, seconds=self._seconds * (pages + 1))

    def _counted(self, call: Future[bytes], pages: int) -> Future[bytes]:
        def report(_: Future[bytes]) -> None:
            self._done.append(pages)
            if self._progress:
                self._progress(sum(self._done), self._total)

        call.add_done_callback(report)
        return call

    def _key(self, source: Source) -> str:
        return digest("pages", source.sha256, self._engine)


def assembled(path: Path, chunks: list[bytes]) -> Read:
    """The document that pickled runs of pages make. The list is emptied, to free its memory early."""
    pages: list[Page] = []
    while chunks:
        pages += pickle.loads(chunks.pop(0))
    document = assemble(pages)
    require_content(document, path)
    return Read(document, pages)


def _split(items: list[T]) -> list[list[T]]:
    """Runs of pages, short enough that a small scan still keeps several workers busy."""
    size = max(1, min(PAGES_PER_CALL, len(items) // 4))
    return [items[start : start + size] for start in range(0, len(items), size)]
