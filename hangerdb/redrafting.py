"""Keep the draft of a new maker's profile in step with its tables, as their labels are given a meaning."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from hangerdb.pipeline.identity.draft import draft_profile
from hangerdb.pipeline.profile import load_profiles
from hangerdb.pipeline.sources import find_sources, open_source
from hangerdb.project import Project


@contextmanager
def drafted_again(project: Project, etas: Iterable[str]) -> Iterator[None]:
    """Around a change of these ETAs' labels. A draft that someone has edited or confirmed is left as it is.

    A draft names the families and the kind of equations by the tables that were understood, which may have been none.
    """
    before = {eta: _draft(project, eta) for eta in etas if not _is_confirmed(project, eta)}
    yield
    for eta, old in before.items():
        path = project.profile_file(eta)
        content = path.read_bytes()
        if content.startswith(old) and (new := _draft(project, eta)) != old:
            project.write(path, new + content.removeprefix(old))


def _is_confirmed(project: Project, eta: str) -> bool:
    profile = load_profiles(project.profile_files(eta)).get(eta)
    return profile is not None and profile.confirmed


def _draft(project: Project, eta: str) -> bytes:
    """From the ETA's last document, read with its profiles as they are now."""
    *_, document = (source for source in project.sources if (source.doc_id or "").startswith(eta))
    issue = project.identify(open_source(document.path), find_sources(project.profile_files(eta)))
    return draft_profile(issue.identity, issue.manufacturer, issue.families, issue.facts).encode()
