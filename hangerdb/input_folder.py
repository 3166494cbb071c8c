"""Put files into the input folder without overwriting any, and take them out again if the build fails."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, count
from pathlib import Path

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.pipeline.sources import Source, find_sources


class InputFolder:
    """The folder of ETAs and profiles, and the files that this object has put there."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.written: list[Path] = []

    def copy_in(self, source: Source, doc_id: str) -> Path:
        """The document's place in the folder: where it is already, else under its own name, else under its issue's."""
        for present in find_sources([self.path]).documents:
            if present.sha256 == source.sha256:
                return present.path
        suffix = ".pdf" if source.is_pdf else source.path.suffix
        passed_over = source.path.name.startswith((".", "~$")) or source.path.stem.upper() in ("README", "LICENSE")
        stems = [file_stem(doc_id)] if passed_over else [source.path.stem, file_stem(doc_id)]
        return self.write(stems, suffix, source.path.read_bytes())

    def write(self, stems: list[str], suffix: str, content: bytes) -> Path:
        """A new file under the first of the names that is free; after them, the last one with a number."""
        names = chain(stems, (f"{stems[-1]}_{number}" for number in count(2)))
        path = next(path for name in names if not (path := self.path / f"{name}{suffix}").exists())
        with path.open("xb") as file:
            self.written.append(path)
            file.write(content)
        return path


def file_stem(name: str) -> str:
    """`ETA-23/0235@2023-04-24` as `ETA-23-0235_2023-04-24`."""
    return re.sub(r"[^\w-]", "-", name.replace("@", "_"))


@contextmanager
def filling(path: Path) -> Iterator[InputFolder]:
    """The folder, made if need be. If the block fails, the folder is left as it was."""
    folder, existed = InputFolder(path), path.exists()
    try:
        path.mkdir(parents=True, exist_ok=True)
        yield folder
    except BaseException as error:
        for file in folder.written:
            file.unlink()
        if not existed and path.is_dir():
            path.rmdir()
        if isinstance(error, OSError):
            raise HangerdbError(f"{error.filename or path}: {error.strerror}. Nothing was added.") from error
        raise
