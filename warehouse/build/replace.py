"""Put a new warehouse file in the place of the old one: whole or not at all, and never over a user's data."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
from filelock import FileLock

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.connection import Warehouse

OBJECTS = """
    SELECT schema_name || '.' || table_name AS name FROM duckdb_tables() WHERE database_name = current_database()
    UNION SELECT schema_name || '.' || view_name FROM duckdb_views()
        WHERE database_name = current_database() AND NOT internal
    UNION SELECT schema_name || '.' || table_name || '.' || column_name FROM duckdb_columns()
        WHERE database_name = current_database() AND table_oid IN (SELECT table_oid FROM duckdb_tables())
    UNION SELECT schema_name || '.' || function_name || '()' FROM duckdb_functions()
        WHERE database_name = current_database() AND NOT internal
"""
"""All that a file holds. The build lists it in `meta.objects`; anything more is the user's."""


def check_replaceable(path: Path, *, force: bool) -> None:
    """Refuse a target whose replacement would lose something."""
    if path.is_dir():
        raise HangerdbError(f"{path}: this is a folder; --db names a file")
    if not path.exists() or path.stat().st_size == 0:
        return
    try:
        with Warehouse(path) as old:
            added = [row["name"] for row in old.rows(f"({OBJECTS}) EXCEPT FROM meta.objects ORDER BY 1")]
    except (HangerdbError, duckdb.Error) as error:
        # A writer would go on logging changes under this name, and they would be replayed into the new file.
        if "Could not set lock" in str(error):
            raise HangerdbError(f"{path}: another program has it open for writing. Close it there first.") from error
        cause = str(error) if isinstance(error, HangerdbError) else f"{path}: damaged: {error}"
    else:
        if not added:
            return
        outermost = [name for name in added if name.rpartition(".")[0] not in added]
        cause = f"{path}: it holds what a build did not put there: {', '.join(outermost)}"
    if not force:
        raise HangerdbError(f"{cause}\nIt is left as it is. --force replaces it; --db names another file.")


@contextmanager
def replacing(path: Path, *, force: bool) -> Iterator[Path]:
    """A path to write the new file at. It takes `path`'s place if the block ends well. Other builds wait."""
    target = path.resolve()
    scratch = target.with_name(f".{target.name}.building")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(target.with_name(f".{target.name}.lock")):
            check_replaceable(path, force=force)
            before = _state(target)
            shutil.rmtree(scratch, ignore_errors=True)  # Left by a killed build.
            scratch.mkdir()
            try:
                yield scratch / "hangerdb.duckdb"
                if _state(target) != before:
                    check_replaceable(path, force=force)
                _swap(scratch / "hangerdb.duckdb", target)
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
    except (OSError, duckdb.OperationalError, duckdb.FatalException) as error:
        raise HangerdbError(f"{path}: cannot be written, and is left as it was: {error}") from error


def _log(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")


def _state(path: Path) -> list[tuple[int, int]]:
    return [(file.stat().st_mtime_ns, file.stat().st_size) for file in (path, _log(path)) if file.exists()]


def _swap(new: Path, target: Path) -> None:
    with new.open("rb+") as file:
        os.fsync(file.fileno())
    if target.exists():
        shutil.copymode(target, new)
    _log(target).unlink(missing_ok=True)
    new.replace(target)
