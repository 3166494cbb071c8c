"""An uploaded file, for functions that take a path."""

import re
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory

from fastapi import UploadFile

from hangerdb.pipeline.errors import HangerdbError, UsageError

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@contextmanager
def saved(file: UploadFile, suffixes: Collection[str], wanted: str) -> Iterator[Path]:
    """The file in a temporary folder, under a name that any system can store. Errors do not name that folder."""
    name = PureWindowsPath(file.filename or "")
    if name.suffix.lower() not in suffixes:
        raise UsageError(f"{name.name or 'No file was chosen'}: give {wanted}. Nothing was changed.")
    stem = re.sub(r"[^\w .()+-]", "_", name.stem)[:60].strip(" .") or "upload"
    with TemporaryDirectory(prefix="hangerdb-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, f"{'upload_' * bool(_DEVICE.fullmatch(stem))}{stem}{name.suffix.lower()}")
        with path.open("wb") as copy:
            shutil.copyfileobj(file.file, copy)
        try:
            yield path
        except HangerdbError as error:
            raise HangerdbError(re.sub(re.escape(folder) + r"[/\\]", "", str(error))) from error
