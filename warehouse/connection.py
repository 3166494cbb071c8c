"""Open a warehouse file for reading."""

import os
import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

import duckdb

from hangerdb.pipeline.errors import HangerdbError

FORMAT_VERSION = 2
DEFAULT_NAME = "hangers.duckdb"


def warehouse_path(path: str | os.PathLike[str] | None = None) -> Path:
    """The given path, else `HANGERDB_DB`, else `hangers.duckdb`."""
    return Path(path or os.environ.get("HANGERDB_DB") or DEFAULT_NAME)


def literal(value: object) -> str:
    """A value's text as an SQL string, or NULL. Binding a parameter instead would import pandas."""
    return "NULL" if value is None else "'" + str(value).replace("'", "''") + "'"


def rows_of(
    connection: duckdb.DuckDBPyConnection, query: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None
) -> list[dict[str, Any]]:
    """The result of a query as one dict per row."""
    result = connection.execute(query, parameters)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def attach(path: Path) -> duckdb.DuckDBPyConnection:
    """A read-only connection to the file as it is now.

    `duckdb.connect(path)` would hand back a database that this process already has open under that
    path, and so miss a rebuild. Attaching under a fixed name also frees the file's own name.
    """
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    try:
        with _plainly_named(path.absolute()) as name:
            connection.execute(f"ATTACH {literal(name)} AS hangerdb (READ_ONLY, TYPE duckdb); USE hangerdb")
    except (duckdb.Error, OSError):
        connection.close()
        raise
    return connection


@contextmanager
def _plainly_named(path: Path) -> Iterator[Path]:
    """The file under a name that DuckDB takes: it reads a ? as the start of options, and knows UTF-8 only.

    Such names do not occur on Windows, and elsewhere an open file may lose its name.
    """
    if not re.search("[?\ud800-\udfff]", str(path.resolve())) or os.name == "nt":
        yield path
        return
    with TemporaryDirectory(prefix="hangerdb-") as folder:
        other = Path(folder, DEFAULT_NAME)
        try:
            other.hardlink_to(path.resolve())
        except OSError:
            shutil.copyfile(path, other)
        yield other


class Warehouse:
    """An open, read-only warehouse. Pass it as `db=` to ask many questions of one file.

    A file of an earlier format is read through a private copy that has today's layout and macros.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = warehouse_path(path)
        self._scratch: TemporaryDirectory[str] | None = None
        if not self.path.is_file():
            raise HangerdbError(f"{self.path}: no warehouse there. Run `hangerdb build`, or name the file with --db.")
        try:
            self.connection = attach(self.path)
        except (duckdb.Error, OSError) as error:
            raise HangerdbError(f"{self.path}: cannot be opened as a warehouse: {error}") from error
        try:
            ((version,),) = self.connection.execute("SELECT format_version FROM meta.build").fetchall()
        except (duckdb.Error, ValueError) as error:
            self.close()
            raise HangerdbError(f"{self.path}: this DuckDB file is no hangerdb warehouse") from error
        if version > FORMAT_VERSION:
            self.close()
            raise HangerdbError(
                f"{self.path}: warehouse format {version} needs a later hangerdb; this one reads {FORMAT_VERSION}"
            )
        if version < FORMAT_VERSION:
            self._open_upgraded()

    def _open_upgraded(self) -> None:
        from hangerdb.warehouse.upgrade import write_upgraded

        self._scratch = TemporaryDirectory(prefix="hangerdb-", ignore_cleanup_errors=True)
        copy = Path(self._scratch.name, DEFAULT_NAME)
        try:
            write_upgraded(self.path, copy)
            self.connection.close()
            self.connection = attach(copy)
        except (duckdb.Error, OSError, ValueError) as error:
            self.close()
            raise HangerdbError(
                f"{self.path}: an earlier release wrote this file, and it cannot be read by today's rules ({error}). "
                "Run `hangerdb build` to write it again. A DuckDB client still opens it."
            ) from error

    def rows(self, query: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> list[dict[str, Any]]:
        """The result of a query as one dict per row."""
        return rows_of(self.connection, query, parameters)

    def close(self) -> None:
        """Release the file."""
        self.connection.close()
        if self._scratch:
            self._scratch.cleanup()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


Database = Warehouse | str | os.PathLike[str] | None
"""What every `db=` takes: an open warehouse, a path, or None for the default path."""


@contextmanager
def opened(db: Database) -> Iterator[Warehouse]:
    """The warehouse itself if it is open; else the file, opened for the block."""
    if isinstance(db, Warehouse):
        yield db
    else:
        with Warehouse(db) as warehouse:
            yield warehouse
