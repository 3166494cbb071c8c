"""Name the makers' folders, and put a new one in place so that there is never half of one."""

import ctypes
import hashlib
import os
import re
import shutil
import sys
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

from hangerdb.warehouse.export.staging import EARLIER, NEW

AT_FDCWD, RENAME_EXCHANGE = -100, 2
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


def put_in_place(folder: Path, staging: Path, without: Collection[str], undo: ExitStack) -> None:
    """Replace a folder, in one step, by the one in its staging folder. All else that it holds, but `without`, stays.

    `undo` is told how to bring the earlier folder back.
    """
    new = staging / NEW / folder.name
    if not folder.exists():
        undo.callback(new.replace(folder).replace, new)
        return
    replaced = {*without, *(path.name for path in new.iterdir())}
    shutil.copytree(
        folder,
        new,
        symlinks=True,
        ignore=lambda parent, _: replaced if Path(parent) == folder else (),
        copy_function=_link_or_copy,
        dirs_exist_ok=True,
    )
    was_inside = _is_working_in(folder)
    if _exchange(new, folder):
        undo.callback(_exchange, new, folder)
    else:
        earlier = folder.replace(staging / EARLIER / folder.name)
        undo.callback(earlier.replace, folder)
        undo.callback(new.replace(folder).replace, new)
    if was_inside:
        os.chdir(was_inside)


def _is_working_in(folder: Path) -> Path | None:
    with suppress(OSError):
        return Path.cwd() if Path.cwd().is_relative_to(folder) else None
    return None


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, if the system can: Linux can, on most file systems."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    return bool(rename and rename(AT_FDCWD, os.fsencode(one), AT_FDCWD, os.fsencode(other), RENAME_EXCHANGE) == 0)
