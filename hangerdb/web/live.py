"""What every route needs: the warehouse as it is now, and a way to answer."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse

from hangerdb.report.templating import environment
from hangerdb.warehouse.connection import Warehouse, warehouse_path
from hangerdb.warehouse.names.catalogue import catalogue_of

FOLDER = Path(__file__).parent


class LiveWarehouse:
    """A warehouse that is opened again when a build has replaced its file."""

    def __init__(self, db: str | os.PathLike[str] | None) -> None:
        self.path = warehouse_path(db).absolute()
        self._lock = threading.Lock()
        self._stamp = self._file_stamp()
        self._warehouse = Warehouse(self.path)
        catalogue_of(self._warehouse)

    @contextmanager
    def opened(self) -> Iterator[Warehouse]:
        """The warehouse, for one request at a time: neither a connection nor PDFium may be shared by threads."""
        with self._lock:
            if (stamp := self._file_stamp()) != self._stamp:
                fresh = Warehouse(self.path)
                self._warehouse.close()
                self._stamp, self._warehouse = stamp, fresh
            yield self._warehouse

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


def page(template: str, status: int = 200, **context: Any) -> HTMLResponse:
    """A template as the answer."""
    return HTMLResponse(environment(FOLDER / "templates").get_template(template).render(context), status)
