"""Where a report may be written. It replaces an earlier report of ours, and nothing else."""

import os
import re
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from hangerdb.pipeline.errors import HangerdbError, UsageError

WORKBOOK_MARK = b"written by hangerdb check"
"""The comment of the workbook's zip archive. A spreadsheet drops it on saving, so an edited workbook is safe."""
_HTML_MARK = re.compile(
    rb'<!doctype html>\s*<html lang="en">\s*<head>(?:\s*<meta [^>]*>)*?\s*'
    rb'(?:<meta name="generator" content="hangerdb|<title>[^<]* \xc2\xb7 calculation sheet</title>\s*<style>/\* Text, )'
)
"""How our HTML begins. The sheets of release 0.1 have no `generator`."""


class Kind(NamedTuple):
    """A kind of file, and the endings of its name."""

    name: str
    suffixes: tuple[str, ...]


HTML = Kind("HTML", (".html", ".htm", ""))
WORKBOOK = Kind("a workbook", (".xlsx",))


def destination(path: Path, kinds: Sequence[Kind], inputs: Mapping[str, Path]) -> Path:
    """The path, if a report of one of these kinds may be written there. `inputs` are files in use, by what they are."""
    try:
        for what, used in inputs.items():
            if path.exists() and used.exists() and path.samefile(used):
                raise HangerdbError(f"{path}: that is {what}. Name another file for the report.")
        if path.is_dir():
            raise HangerdbError(f"{path}: that is a folder. Name a file, such as {path / 'report.html'}.")
        if not any(path.suffix.lower() in kind.suffixes for kind in kinds):
            offered = " or ".join(f"{kind.name} ({path.stem}{kind.suffixes[0]})" for kind in kinds)
            advice = " For a PDF, print the HTML file from a browser." if path.suffix.lower() == ".pdf" else ""
            raise UsageError(f"{path}: the report is written as {offered}.{advice}")
        if path.exists() and not _is_ours(path):
            raise HangerdbError(
                f"{path}: this file exists, and is not a report as hangerdb wrote it. Name another file, or delete it."
            )
    except OSError as error:
        raise _unwritable(path, error) from error
    return path


def _is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    if zipfile.is_zipfile(path):
        try:
            with zipfile.ZipFile(path) as archive:
                return archive.comment == WORKBOOK_MARK
        except zipfile.BadZipFile:
            return False
    with path.open("rb") as file:
        start = file.read(4096)
    return not start or bool(_HTML_MARK.match(start))


def write_report(path: Path, content: bytes) -> None:
    """Write the file whole or not at all."""
    target = path.resolve()
    draft = target.with_name(f".hangerdb-{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def _unwritable(path: Path, error: OSError) -> HangerdbError:
    advice = ". Is it open in another program?" if isinstance(error, PermissionError) and os.path.lexists(path) else ""
    return HangerdbError(f"{path}: the sheet cannot be written: {error.strerror}{advice}")
