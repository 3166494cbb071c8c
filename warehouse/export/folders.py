"""Name the makers' folders, and put new files in place so that a failure leaves the earlier ones."""

import hashlib
import re
import shutil
import tempfile
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path

from hangerdb.pipeline.errors import HangerdbError

LONGEST_NAME = 50
WORD = re.compile(r"[\w&+-]+(?:\.[\w&+-]+)*")
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def folder_names(manufacturers: Iterable[str]) -> dict[str, str]:
    """A folder name for each maker that is safe on any file system, and that no other maker has.

    It is the words of the maker's name. Where two makers have the same, `~` and a hash of the name follow.
    """
    plain = {name: _plain(name) for name in manufacturers}
    uses = Counter(folder.casefold() for folder in plain.values())
    return {
        name: folder if uses[folder.casefold()] == 1 else f"{folder}~{hashlib.sha256(name.encode()).hexdigest()[:8]}"
        for name, folder in plain.items()
    }


def _plain(name: str) -> str:
    words = WORD.findall(unicodedata.normalize("NFKC", name))
    folder = " ".join(words)[:LONGEST_NAME].strip(" .-+") or "manufacturer"
    return f"_{folder}" if WINDOWS_DEVICE.match(folder) else folder


def put_in_place(changes: Mapping[Path, Path | None], directory: Path) -> None:
    """Move each new file to its target, and remove the targets that have None: all of them, or none.

    The earlier files wait in a hidden folder of `directory`, from where a failure brings them back.
    """
    aside = Path(tempfile.mkdtemp(prefix=".earlier-export-", dir=directory))
    with ExitStack() as undo:
        undo.callback(aside.rmdir)
        for number, (target, new) in enumerate(changes.items()):
            if target.is_dir():
                raise HangerdbError(f"{target}: a folder stands where the export needs a file")
            if not target.parent.is_dir():
                target.parent.mkdir()
                undo.callback(target.parent.rmdir)
            if target.exists():
                earlier = target.replace(aside / f"{number} {target.name}")
                undo.callback(earlier.replace, target)
            if new is not None:
                undo.callback(new.replace(target).unlink)
        undo.pop_all()
    shutil.rmtree(aside, ignore_errors=True)
