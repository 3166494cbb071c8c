"""Write the makers' folders: all files apart first, then into place."""

import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import duckdb

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.cells import Dialect
from hangerdb.warehouse.export import datapackage
from hangerdb.warehouse.export.datapackage import Descriptor
from hangerdb.warehouse.export.files import write_csv_file, write_parquet_file
from hangerdb.warehouse.export.folders import put_in_place
from hangerdb.warehouse.export.scope import Scope
from hangerdb.warehouse.export.sheets import Sheet

FORMATS = ("csv", "xlsx", "parquet")


@dataclass(frozen=True)
class Contents:
    """What one maker's folder is to hold."""

    scope: Scope
    sheets: Sequence[Sheet]
    assumptions: Descriptor


@dataclass(frozen=True)
class ExportedFolder:
    """One maker's folder, as an export left it."""

    manufacturer: str
    path: Path
    files: tuple[Path, ...]
    rows: dict[str, int]
    """The number of rows of each table."""
    removed: tuple[Path, ...]
    """Files of an earlier export that would have contradicted this one."""


def write_folders(
    directory: Path, contents: Iterable[Contents], format: str, dialect: Dialect, force: bool
) -> list[ExportedFolder]:
    """Write each maker's folder in the directory. If anything fails, no folder changes."""
    try:
        directory.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".export-", dir=directory) as staging:
            folders = [_stage(Path(staging), directory, one, format, dialect, force) for one in contents]
            changes: dict[Path, Path | None] = {}
            for folder in folders:
                changes |= {file: Path(staging, folder.path.name, file.name) for file in folder.files}
                changes |= dict.fromkeys(folder.removed)
            put_in_place(changes, directory)
    except FileExistsError as error:
        raise HangerdbError(f"{error.filename}: a file stands where the export needs a folder") from error
    except (OSError, duckdb.IOException) as error:
        cause = getattr(error, "strerror", None) or error
        place = f"{error.filename}: " if isinstance(error, PermissionError) and error.filename else ""
        raise HangerdbError(f"{directory}: the export failed, and an earlier one stays: {place}{cause}") from error
    return folders


def _stage(
    staging: Path, directory: Path, contents: Contents, format: str, dialect: Dialect, force: bool
) -> ExportedFolder:
    new, folder = staging / contents.scope.folder, directory / contents.scope.folder
    new.mkdir()
    descriptor = datapackage.package(contents.scope, contents.sheets, contents.assumptions)
    paths = _write_sheets(new, contents.sheets, descriptor, format, dialect)
    resources = [datapackage.resource(path, sheet, dialect) for path, sheet in zip(paths, contents.sheets, strict=True)]
    names = [*dict.fromkeys(path.name for path in paths), datapackage.FILE_NAME]

    earlier = datapackage.earlier_package(folder)
    left = [entry for entry in (earlier or {}).get("resources", ()) if _is_left(folder, entry, names)]
    same_data = earlier is not None and all(earlier.get(key) == value for key, value in descriptor.items())
    kept, stale = (left, []) if same_data else ([], left)
    resources = sorted(resources + kept, key=lambda entry: entry["format"])
    datapackage.write_package(new, descriptor | {"resources": resources})
    if not force:
        _refuse_foreign(folder, new, names, earlier)
    return ExportedFolder(
        contents.scope.manufacturer,
        folder,
        files=tuple(folder / name for name in names),
        rows={sheet.name: len(sheet.rows) for sheet in contents.sheets},
        removed=tuple(dict.fromkeys(folder / entry["path"] for entry in stale)),
    )


def _write_sheets(
    folder: Path, sheets: Sequence[Sheet], descriptor: Descriptor, format: str, dialect: Dialect
) -> list[Path]:
    """Write the sheets, and return the file of each."""
    if format == "xlsx":
        from hangerdb.warehouse.export.workbook import write_workbook

        workbook = folder / f"{folder.name}.xlsx"
        write_workbook(workbook, sheets, datapackage.about(descriptor))
        return [workbook] * len(sheets)
    paths = [folder / f"{sheet.name}.{format}" for sheet in sheets]
    for path, sheet in zip(paths, sheets, strict=True):
        if format == "csv":
            write_csv_file(path, sheet, dialect)
        else:
            write_parquet_file(path, sheet)
    return paths


def _is_left(folder: Path, entry: Descriptor, replaced: Sequence[str]) -> bool:
    """Whether an earlier export's file is not replaced now and is as it was written. Edited, it is the user's."""
    path = folder / entry["path"]
    return entry["path"] not in replaced and path.is_file() and datapackage.file_hash(path) == entry["hash"]


def _refuse_foreign(folder: Path, new: Path, names: Sequence[str], earlier: Descriptor | None) -> None:
    ours = {datapackage.FILE_NAME, *(entry["path"] for entry in earlier["resources"])} if earlier else set()
    for name in names:
        path = folder / name
        if name not in ours and path.is_file() and path.read_bytes() != (new / name).read_bytes():
            raise HangerdbError(f"{path}: no earlier export lists this file. Move it away, or replace it with --force.")
