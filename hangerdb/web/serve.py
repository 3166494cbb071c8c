"""`hangerdb.serve`."""

import os
import socket
from collections.abc import Callable
from contextlib import suppress

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.pipeline.extras import require

HOST = "127.0.0.1"


def serve(
    port: int = 8000,
    *,
    db: str | os.PathLike[str] | None = None,
    ready: Callable[[str], object] | None = None,
    read_only: bool = False,
) -> None:
    """Serve the web page on 127.0.0.1 until interrupted. Port 0 takes a free one. `ready` is told the address.

    With `read_only`, the page takes no decision and no new ETA.
    """
    if not 0 <= port < 2**16:
        raise UsageError(f"port must be 0 to 65535, not {port}")
    require("web", "the web page")
    import uvicorn

    from hangerdb.web.app import create_app

    app = create_app(db, read_only=read_only)
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        app.state.live.close()
        cause = os.strerror(error.errno or 0)
        raise HangerdbError(f"cannot listen on {HOST}:{port}: {cause}. Choose another port with --port.") from error
    with listener, suppress(KeyboardInterrupt):
        if ready:
            ready(f"http://{HOST}:{listener.getsockname()[1]}/")
        uvicorn.Server(uvicorn.Config(app, log_level="warning", server_header=False)).run([listener])
