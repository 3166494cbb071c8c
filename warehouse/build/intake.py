"""Turn source files into checked issues. One file's failure does not touch the others."""

import os
import pickle
from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from hangerdb.pipeline.cache import READERS, Cache, digest
from hangerdb.pipeline.errors import SourceError
from hangerdb.pipeline.pool import Pool, usable_cores
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.reading import Progress, Reader
from hangerdb.pipeline.sources import Source
from hangerdb.warehouse.build.issue import Issue, NoEtaError

CHECKER = "hangerdb.warehouse.build.prepare"
CHECK_PAGES = f"{CHECKER}:prepare_pages"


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
    cache = Cache()
    matches = [(eta, profile.match) for eta, profile in profiles.items() if profile.match]
    keys = {s: digest("issue", s.sha256, s.is_pdf, engine, s.sha256 in verify, matches) for s in sources}
    known = {source: _cached(cache, key, profiles) for source, key in keys.items()}
    unread = sorted((source for source in sources if known[source] is None), key=_size, reverse=True)
    movable = [source for source in unread if source.is_pdf and source.sha256 not in verify]
    spare = max(usable_cores() - 1, 1)
    errors: dict[Source, Exception] = {}
    with ThreadPoolExecutor(spare) as courier, Pool() as readers, Pool(spare) as checkers:
        reader = Reader(readers, Cache(READERS), engine, progress)
        checkers.warm_up(CHECKER, min(spare, sum(source != unread[0] for source in movable)))
        reader.start(unread)
        # This process checks the largest file, and then those that no other has begun, the smallest first.
        # It leaves very long ones to the others, as their memory would stay with it.
        long = set(filter(reader.is_long, unread))
        elsewhere = [source for source in movable if source != unread[0] or source in long]
        handed = {s: courier.submit(reader.hand_on, s, checkers, CHECK_PAGES, dict(profiles)) for s in elsewhere}
        for source in [*(s for s in unread if s not in handed), *reversed(handed)]:
            try:
                if source in handed and (source in long or not handed[source].cancel()):
                    known[source] = pickle.loads(handed[source].result())
                else:
                    known[source] = _check(reader, source, profiles, verify=source.sha256 in verify)
                cache.put(keys[source], pickle.dumps(known[source]))
            except Exception as error:
                if os.environ.get("HANGERDB_DEBUG") and not isinstance(error, SourceError):
                    raise
                errors[source] = error
    return _outcome(known, errors)


def _size(source: Source) -> int:
    try:
        return source.path.stat().st_size
    except OSError:
        return 0


def _outcome(issues: Mapping[Source, Issue | None], errors: Mapping[Source, Exception]) -> Intake:
    result = Intake()
    for source, issue in issues.items():
        error = errors.get(source)
        if issue:
            result.issues.append((source, issue))
        elif isinstance(error, SourceError):
            stray_text = isinstance(error, NoEtaError) and not source.is_pdf and not source.named
            (result.warnings if stray_text else result.failures).append(str(error))
        else:
            result.failures.append(f"{source.path}: checking it failed: {type(error).__name__}: {error}")
    return result


def _cached(cache: Cache, key: str, profiles: Mapping[str, Profile]) -> Issue | None:
    content = cache.get(key)
    issue: Issue | None = pickle.loads(content) if content else None
    if issue is None:
        return None
    profile = profiles[issue.eta].for_issue(issue.identity.issued) if issue.eta in profiles else None
    return replace(issue, profile=profile) if _as_read_by(issue.profile) == _as_read_by(profile) else None


def _as_read_by(profile: Profile | None) -> object:
    """What the rows depend on. To confirm an issue, no document need be checked again."""
    return profile and profile.model_dump(exclude={"confirmed", "checked_issues", "confirmations", "from_issue"})


def _check(reader: Reader, source: Source, profiles: Mapping[str, Profile], *, verify: bool) -> Issue:
    # Imported late: pandas loads while the workers read.
    from hangerdb.warehouse.build.prepare import prepare

    if not verify:
        return prepare(source.path, reader.finish(source).document, profiles)
    from hangerdb.pipeline.second_reading import read_again

    read = reader.finish(source)
    return prepare(source.path, read.document, profiles, *read_again(reader, source.path, read))
