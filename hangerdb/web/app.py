"""The application: its guards, its error pages and its routes."""

import os
from collections.abc import Awaitable, Callable

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.middleware.trustedhost import TrustedHostMiddleware

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.web.live import FOLDER, LiveWarehouse, page
from hangerdb.web.pages import etas, hanger, review, select, source

HEADERS = {
    "Content-Security-Policy": "default-src 'none'; img-src 'self' data:; style-src 'self'; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def create_app(db: str | os.PathLike[str] | None = None) -> FastAPI:
    """The web page of one warehouse file."""
    app = FastAPI(docs_url=None, redoc_url=None, openapi_url=None)
    app.state.live = LiveWarehouse(db)
    app.middleware("http")(_with_headers)
    # Any other name would let a foreign site read the pages by pointing its own name at this machine.
    app.add_middleware(TrustedHostMiddleware, allowed_hosts=["127.0.0.1", "localhost"], www_redirect=False)
    for kind in (HangerdbError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _error_page)
    for module in (select, hanger, source, review, etas):
        app.include_router(module.router)
    app.mount("/static", StaticFiles(directory=FOLDER / "static", packages=[("hangerdb.report", "static")]))
    return app


async def _with_headers(request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
    response = await answer(request)
    response.headers.update(HEADERS)
    return response


def _error_page(_request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status, message = error.status_code, error.detail
    elif isinstance(error, RequestValidationError):
        status, message = 400, "; ".join(f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors())
    else:
        status, message = 400 if isinstance(error, UsageError) else 503, str(error)
    return page("error.html", status, message=message)
