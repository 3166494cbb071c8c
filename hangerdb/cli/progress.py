"""The progress bar of the commands that read documents."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from hangerdb.pipeline.reading import Progress


@contextmanager
def page_progress() -> Iterator[Progress | None]:
    """A bar on the terminal while the block runs; nothing where stderr is a file or a pipe."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.SpinnerColumn(), "{task.description}", progress.BarColumn(), progress.MofNCompleteColumn())
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading pages", total=None)

        def update(done: int, total: int) -> None:
            doing = "Reading pages" if done < total else "Checking and loading"
            bar.update(task, completed=done, total=total, description=doing)

        yield update
