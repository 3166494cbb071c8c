"""Put a new warehouse file in the place of the old one: whole or not at all, and never over a user's data."""

import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from filelock import BaseFileLock, FileLock

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.connection import FORMAT_VERSION, attach, literal

SETTINGS = {
    "storage_compatibility_version": "v1.0.0",  # DuckDB 2 writes by default a file that 1.x clients cannot open.
    "threads": "1",
    "checkpoint_threshold": "1GB",
    "disabled_compression_methods": "fsst,alprd",  # To try these takes long, and makes the file no smaller.
}
PATIENCE_SECONDS = 5.0
"""Windows does not replace a file that is open. The web page, a query or a virus scanner soon lets go of it."""
IN_USE = re.compile("Could not set lock|already open in|used by another process|sharing violation", re.IGNORECASE)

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
        with attach(path) as old:
            ((version,),) = old.execute("SELECT format_version FROM meta.build").fetchall()
            added = [name for (name,) in old.execute(f"({OBJECTS}) EXCEPT FROM meta.objects ORDER BY 1").fetchall()]
    except (HangerdbError, duckdb.Error, ValueError) as error:
        # A writer would go on logging changes under this name, and they would be replayed into the new file.
        if IN_USE.search(str(error)):
            raise HangerdbError(f"{path}: another program has it open for writing. Close it there first.") from error
        is_database = isinstance(error, duckdb.CatalogException | ValueError)
        cause = "this DuckDB file is no hangerdb warehouse" if is_database else f"no warehouse, or damaged: {error}"
    else:
        outermost = [name for name in added if name.rpartition(".")[0] not in added]
        if version > FORMAT_VERSION:
            cause = f"warehouse format {version} needs a later hangerdb; this one reads {FORMAT_VERSION}"
        elif added:
            cause = f"it holds what a build did not put there: {', '.join(outermost)}"
        else:
            return
    if not force:
        advice = "It is left as it is. `hangerdb build --force` replaces it; --db names another file."
        raise HangerdbError(f"{path}: {cause}\n{advice}")


def locked(path: Path) -> BaseFileLock:
    """The lock of the warehouse and its project. Whoever holds it may take it again."""
    target = path.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    return FileLock(target.with_name(f".{target.name}.lock"), is_singleton=True)


@contextmanager
def writing(path: Path, **settings: str) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection that writes the file. DuckDB takes no path with a ? or in Latin-1, so that is written elsewhere."""
    with ExitStack() as stack:
        plain = path
        if re.search("[?\ud800-\udfff]", str(path)):
            plain = Path(stack.enter_context(TemporaryDirectory(prefix="hangerdb-")), path.name)
            if path.exists():
                shutil.move(path, plain)
        with duckdb.connect(config={**SETTINGS, "temp_directory": f"{plain}.tmp", **settings}) as connection:
            # A file that is not finished is thrown away, so it needs no log.
            options = "TYPE duckdb, RECOVERY_MODE no_wal_writes"
            connection.execute(f"ATTACH {literal(plain)} AS hangerdb ({options}); USE hangerdb")
            yield connection
            connection.execute("CHECKPOINT")
        if plain != path:
            shutil.move(plain, path)


@contextmanager
def replacing(path: Path, *, force: bool) -> Iterator[Path]:
    """A path to write the new file at. It takes `path`'s place if the block ends well. Other builds wait."""
    target = path.resolve()
    scratch = target.with_name(f".{target.name}.building")
    try:
        with locked(path):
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
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            _log(target).unlink(missing_ok=True)
            new.replace(target)
            return
        except PermissionError as error:
            if not os.access(target, os.W_OK):
                raise
            if time.monotonic() > deadline:
                raise HangerdbError(
                    f"{target}: another program has it open, such as a SQL client, a notebook or a spreadsheet."
                    " Close it there and run the command again. Nothing was changed."
                ) from error
            time.sleep(0.1)
