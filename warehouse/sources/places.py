"""Where the files are that a warehouse was built from, after its folder was copied or moved."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePath, PurePosixPath, PureWindowsPath

from hangerdb.pipeline.encoding import as_text
from hangerdb.pipeline.sources import file_hash


def stored(path: Path) -> str:
    """A path as the warehouse records it. A link keeps its own name, as it is the link that lies in the folder."""
    return as_text(path.resolve() if path.is_dir() else path.parent.resolve() / path.name)


def parsed(text: str) -> PurePath:
    """A recorded path, which may come from another operating system."""
    return PureWindowsPath(text) if re.match(r"[A-Za-z]:\\|\\\\", text) else PurePosixPath(text)


@dataclass(frozen=True)
class Move:
    """What lay in the folder `old` now lies in `new`."""

    old: PurePath
    new: Path

    def of(self, path: PurePath) -> Path:
        """Where the path lies now."""
        return on_disk(self.new.joinpath(*path.relative_to(self.old).parts) if path.is_relative_to(self.old) else path)

    def finds(self, path: PurePath) -> bool:
        """Whether the file was part of the move, and has arrived."""
        return path.is_relative_to(self.old) and self.of(path).is_file()


def on_disk(path: PurePath) -> Path:
    """The path, with each name in Latin-1 where the disk has it so."""
    found = Path(path)
    if str(path).isascii() or found.exists() or found.parent == found:
        return found
    parent = on_disk(found.parent)
    names = os.listdir(parent) if parent.is_dir() else []  # noqa: PTH208
    return parent / next((name for name in names if as_text(name) == found.name), found.name)


def recorded_move(home: Path, old_home: PurePath, folder: PurePath, files: list[PurePath]) -> Move | None:
    """How the project has moved, if it has. The warehouse lay in `old_home` and lies in `home`.

    A warehouse that was copied alone still belongs to the files in their old place.
    """
    steps = zip((old_home, *old_home.parents), (home, *home.parents), strict=False)
    move = next((Move(old, new) for old, new in steps if folder.is_relative_to(old)), None)
    own = [file for file in files if file.is_relative_to(folder)]
    return move if move and (any(map(move.finds, own)) or not own) else None


def likely_move(home: Path, files: Mapping[PurePath, str]) -> Move | None:
    """The same for a warehouse of format 1, which does not say where it lay. `files` has their hashes.

    It is the move that finds most files near the warehouse, each with its content or in a folder of the same name.
    """

    def arrived(move: Move) -> int:
        found = filter(move.finds, files)
        return sum(file.parent != move.old or file_hash(move.of(file)) == files[file] for file in found)

    folders = dict.fromkeys(folder for file in files for folder in file.parents)
    for new in (home, home.parent):
        if any(file.is_relative_to(as_text(new)) and on_disk(file).is_file() for file in files):
            return None
        best = max((Move(old, new) for old in folders), key=arrived, default=None)
        if best and arrived(best):
            return best
    return None
