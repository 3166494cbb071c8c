"""The hidden folders in which an export is made, and their removal.

Run as a program, this waits until the export's process has ended in whatever way, and then tidies up after it. So it
imports nothing but the standard library.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

PREFIX = ".hangerdb-export-"
NEW, EARLIER = "new", "earlier"
"""A staging folder's two parts: the folder that is being written, and the one that has made room for it."""


def tidy(staging: Path) -> None:
    """Remove a staging folder. A maker's folder that was moved out, and not yet replaced, goes back first."""
    for earlier in (staging / EARLIER).glob("*"):
        if not (staging.parent / earlier.name).exists():
            earlier.replace(staging.parent / earlier.name)
    shutil.rmtree(staging, ignore_errors=True)


@contextmanager
def staging_folders(folders: Iterable[Path]) -> Iterator[list[Path]]:
    """A staging folder beside each of these. They go when the block ends, or when the process is killed."""
    parents = [folder.parent for folder in folders]
    for parent in set(parents):
        for left_over in parent.glob(f"{PREFIX}*"):  # After a power cut, not even the watcher has run.
            tidy(left_over)
    with ExitStack() as stack:
        watcher = _watcher()
        if watcher:
            stack.enter_context(watcher)
        stagings = []
        for parent in parents:
            staging = Path(tempfile.mkdtemp(prefix=PREFIX, dir=parent))
            stack.callback(tidy, staging)
            if watcher and watcher.stdin:
                with suppress(OSError):
                    watcher.stdin.write(f"{json.dumps(str(staging))}\n".encode())
            for part in (NEW, EARLIER):
                (staging / part).mkdir()
            stagings.append(staging)
        yield stagings


def _watcher() -> subprocess.Popen[bytes] | None:
    """None where no Python can be started. Then the next export tidies up."""
    if not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    with suppress(OSError):
        return subprocess.Popen(
            [sys.executable, "-I", "-S", __file__],
            bufsize=0,
            stdin=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
    return None


if __name__ == "__main__":
    for line in sys.stdin.readlines():
        tidy(Path(json.loads(line)))
