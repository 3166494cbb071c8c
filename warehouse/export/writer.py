"""Write the makers' folders: all files apart first, then into place."""

import hashlib
import os
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import duckdb
from filelock import BaseFileLock, FileLock

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.cells import Dialect
from hangerdb.warehouse.export import datapackage
from hangerdb.warehouse.export.catalogue import MakersCatalogue
from hangerdb.warehouse.export.datapackage import Descriptor
from hangerdb.warehouse.export.files import write_csv_file, write_parquet_file
from hangerdb.warehouse.export.folders import put_in_place
from hangerdb.warehouse.export.scope import Scope
from hangerdb.warehouse.export.sheets import Sheet, unmatched_products
from hangerdb.warehouse.export.staging import NEW, staging_folders

FORMATS = ("csv", "xlsx", "parquet", "pdf")


@dataclass(frozen=True)
class Contents:
    """What one maker's folder is to hold."""

    scope: Scope
    sheets: Sequence[Sheet]
    assumptions: Descriptor
    catalogue: MakersCatalogue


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
    unmatched: tuple[str, ...] = ()
    """The products of the maker's list that are no size of the ETA, and so not in the catalogue."""


def write_folders(
    directory: Path, contents: Sequence[Contents], format: str, dialect: Dialect, force: bool
) -> list[ExportedFolder]:
    """Write each maker's folder in the directory. If anything fails, no folder changes."""
    try:
        directory.mkdir(parents=True, exist_ok=True)
        targets = [(directory / one.scope.folder).resolve() for one in contents]
        with _lock(directory), staging_folders(targets) as stagings, ExitStack() as undo:
            folders = [
                _stage(staging / NEW / target.name, directory / one.scope.folder, one, format, dialect)
                for one, target, staging in zip(contents, targets, stagings, strict=True)
            ]
            if not force:
                _refuse_users_files(folders, [s / NEW / t.name for s, t in zip(stagings, targets, strict=True)])
            for folder, target, staging in zip(folders, targets, stagings, strict=True):
                put_in_place(target, staging, [path.name for path in folder.removed], undo)
            undo.pop_all()
    except FileExistsError as error:
        raise HangerdbError(f"{error.filename}: a file stands where the export needs a folder") from error
    except (OSError, duckdb.IOException) as error:
        cause = getattr(error, "strerror", None) or error
        if isinstance(error, PermissionError) and error.filename:
            cause = f"{error.filename}: {cause}. Is a file of that folder open in another program?"
        raise HangerdbError(f"{directory}: the export failed, and an earlier one stays: {cause}") from error
    return folders


def _lock(directory: Path) -> BaseFileLock:
    """Exports into one directory wait for one another. The lock's file lies elsewhere, so that it is not sent on."""
    name = hashlib.sha256(os.fsencode(directory.resolve() / Path.home().name)).hexdigest()[:16]
    return FileLock(Path(tempfile.gettempdir(), f"hangerdb-export-{name}.lock"))


def _stage(new: Path, folder: Path, contents: Contents, format: str, dialect: Dialect) -> ExportedFolder:
    """Write at `new` the files that are meant for `folder`."""
    if folder.exists() and not folder.is_dir():
        raise HangerdbError(f"{folder}: a file stands where the export needs a folder")
    new.mkdir()
    descriptor = datapackage.package(contents.scope, contents.sheets, contents.assumptions)
    catalogue = contents.catalogue.sheet()
    resources = _write_files(new, contents, catalogue, descriptor, format, dialect)
    names = [*dict.fromkeys(entry["path"] for entry in resources), datapackage.FILE_NAME]
    for name in names:
        if (folder / name).is_dir():
            raise HangerdbError(f"{folder / name}: a folder stands where the export needs a file")

    earlier = datapackage.earlier_package(folder) or {}
    others = [entry for entry in earlier.get("resources", ()) if entry["path"] not in names]
    unchanged = _unchanged(folder, others)
    left = [entry for entry in others if entry["path"] in unchanged]
    same_data = all(earlier.get(key) == value for key, value in descriptor.items())
    kept, stale = (left, []) if same_data else ([], left)
    resources = sorted(resources + kept, key=lambda entry: entry["format"])
    datapackage.write_package(new, descriptor | {"resources": resources})
    return ExportedFolder(
        contents.scope.manufacturer,
        folder,
        files=tuple(folder / name for name in names),
        rows={sheet.name: len(sheet.rows) for sheet in (*contents.sheets, catalogue)},
        removed=tuple(dict.fromkeys(folder / entry["path"] for entry in stale)),
        unmatched=tuple(name for sheet in contents.sheets for name in unmatched_products(sheet)),
    )


def _write_files(
    folder: Path, contents: Contents, catalogue: Sheet, descriptor: Descriptor, format: str, dialect: Dialect
) -> list[Descriptor]:
    """Write the files of a format, and return the descriptor's entries for them."""
    if format == "pdf":
        from hangerdb.warehouse.export.pdf.document import write_pdf

        write_pdf(folder / f"{catalogue.name}.pdf", contents.catalogue)
        return [datapackage.printed_resource(folder / f"{catalogue.name}.pdf")]
    if format == "xlsx":
        from hangerdb.warehouse.export.workbook import write_workbook

        workbook = folder / f"{contents.scope.folder}.xlsx"
        write_workbook(workbook, contents.catalogue, contents.sheets, datapackage.about(descriptor))
        return [datapackage.resource(workbook, sheet, dialect) for sheet in contents.sheets]
    resources = []
    for sheet in (*contents.sheets, catalogue) if format == "csv" else contents.sheets:
        path = folder / f"{sheet.name}.{format}"
        if format == "csv":
            write_csv_file(path, sheet, dialect)
        else:
            write_parquet_file(path, sheet)
        resources.append(datapackage.resource(path, sheet, dialect))
    return resources


def _unchanged(folder: Path, resources: Iterable[Descriptor]) -> set[str]:
    """The files of an earlier export that are as it wrote them. Edited, a file is the user's."""
    hashes = {entry["path"]: entry["hash"] for entry in resources}
    present = (name for name in hashes if (folder / name).is_file())
    return {name for name in present if datapackage.file_hash(folder / name) == hashes[name]}


def _refuse_users_files(folders: Sequence[ExportedFolder], staged: Sequence[Path]) -> None:
    faults = []
    for folder, new in zip(folders, staged, strict=True):
        earlier = datapackage.earlier_package(folder.path)
        resources = earlier["resources"] if earlier else []
        ours = _unchanged(folder.path, resources)
        ours |= {datapackage.FILE_NAME} if earlier and not datapackage.is_edited(earlier) else set()
        listed = {datapackage.FILE_NAME, *(entry["path"] for entry in resources)} if earlier else set()
        for path in folder.files:
            if path.name not in ours and path.is_file() and path.read_bytes() != (new / path.name).read_bytes():
                cause = "it was edited after the last export" if path.name in listed else "no earlier export lists it"
                faults.append(f"{path}: {cause}.")
    if faults:
        advice = "Nothing was written. Move your files away, export to another folder, or replace them with --force."
        raise HangerdbError("\n".join(faults) + f" {advice}")
