"""What every route needs: the warehouse as it is now, and a way to answer."""

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from fastapi.responses import HTMLResponse

from hangerdb.report.templating import environment
from hangerdb.warehouse.connection import Warehouse, warehouse_path
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.web.guard import TOKEN

FOLDER = Path(__file__).parent


class LiveWarehouse:
    """The warehouse as it is now. It is read from a private copy, since Windows cannot replace a file that is open."""

    def __init__(self, db: str | os.PathLike[str] | None, *, read_only: bool = False) -> None:
        self.path = warehouse_path(db).absolute()
        self.read_only = read_only
        self._lock = threading.RLock()
        self._copies = ExitStack()
        self._stamp = self._file_stamp()
        self._warehouse = self._copy()
        catalogue_of(self._warehouse)

    @contextmanager
    def opened(self) -> Iterator[Warehouse]:
        """The warehouse, for one request at a time: neither a connection nor PDFium may be shared by threads."""
        with self._lock:
            if (stamp := self._file_stamp()) != self._stamp:
                self._warehouse, self._stamp = self._copy(), stamp
            yield self._warehouse

    def close(self) -> None:
        """Delete the copy."""
        self._copies.close()

    def _copy(self) -> Warehouse:
        with ExitStack() as fresh:
            copy = Path(fresh.enter_context(TemporaryDirectory(prefix="hangerdb-", ignore_cleanup_errors=True)), "copy")
            with Warehouse(self.path):  # It says what is wrong with the file, and keeps writers out meanwhile.
                shutil.copyfile(self.path, copy)
            warehouse = fresh.enter_context(Warehouse(copy))
            warehouse.path = self.path
            self.close()
            self._copies = fresh.pop_all()
        return warehouse

    def _file_stamp(self) -> tuple[int, ...] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_ino, status.st_mtime_ns, status.st_size


def _live(request: Request) -> LiveWarehouse:
    live: LiveWarehouse = request.app.state.live
    return live


Live = Annotated[LiveWarehouse, Depends(_live)]


def _writable(live: Live) -> LiveWarehouse:
    if live.read_only:
        raise HTTPException(403, "This page was started with --read-only, so it changes nothing.")
    return live


Writable = Annotated[LiveWarehouse, Depends(_writable)]
"""For a route that changes the project's files."""


def page(template: str, status: int = 200, **context: Any) -> HTMLResponse:
    """A template as the answer. A form that it posts must hold its `token`."""
    return HTMLResponse(environment(FOLDER / "templates").get_template(template).render(context, token=TOKEN), status)
