"""Turn source files into checked issues. One file's failure does not touch the others."""

import os
import pickle
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from pipeline.cache import Cache, digest
from pipeline.errors import SourceError
from pipeline.pool import Pool
from pipeline.profile import Profile
from pipeline.reading import Progress, Reader
from pipeline.sources import Source
from warehouse.issue import Issue, NoEtaError


@dataclass
class Intake:
    """What became of the files."""

    issues: list[tuple[Source, Issue]] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def take_in(
    sources: Sequence[Source],
    profiles: Mapping[str, Profile],
    *,
    engine: str,
    verify: Collection[str],
    progress: Progress | None,
) -> Intake:
    """Read and check each file. Those whose hash is in `verify` are read again by the other engines."""
    cache, result = Cache(), Intake()
    matches = [(eta, profile.match) for eta, profile in profiles.items() if profile.match]
    keys = {s: digest("issue", s.sha256, s.is_pdf, engine, s.sha256 in verify, matches) for s in sources}
    known = {source: _cached(cache, key, profiles) for source, key in keys.items()}
    with Pool() as pool:
        reader = Reader(pool, cache, engine, progress)
        reader.start(source for source in sources if known[source] is None)
        for source in sources:
            try:
                issue = known[source]
                if issue is None:
                    issue = _check(reader, source, profiles, verify=source.sha256 in verify)
                    cache.put(keys[source], pickle.dumps(issue))
                result.issues.append((source, issue))
            except SourceError as error:
                stray_text = isinstance(error, NoEtaError) and not source.is_pdf and not source.named
                (result.warnings if stray_text else result.failures).append(str(error))
            except Exception as error:
                if os.environ.get("HANGERDB_DEBUG"):
                    raise
                result.failures.append(f"{source.path}: checking it failed: {type(error).__name__}: {error}")
    return result


def _cached(cache: Cache, key: str, profiles: Mapping[str, Profile]) -> Issue | None:
    content = cache.get(key)
    issue: Issue | None = pickle.loads(content) if content else None
    return issue if issue and issue.profile == profiles.get(issue.eta) else None


def _check(reader: Reader, source: Source, profiles: Mapping[str, Profile], *, verify: bool) -> Issue:
    # Imported late: pandas loads while the workers read.
    from warehouse.prepare import prepare

    read = reader.finish(source)
    if not verify:
        return prepare(source.path, read.document, profiles)
    from pipeline.second_reading import read_again

    return prepare(source.path, read.document, profiles, *read_again(reader, source.path, read))
