"""The application: its guards, its error pages and its routes."""

import os
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.middleware.trustedhost import TrustedHostMiddleware

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.web.guard import check_address, check_token, refusal_of
from hangerdb.web.live import FOLDER, LiveWarehouse, page
from hangerdb.web.notices import Notices
from hangerdb.web.pages import decide, etas, hanger, review, schedule, select, source

HEADERS = {
    "Content-Security-Policy": "default-src 'none'; img-src 'self' data:; style-src 'self'; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # With no-referrer, a browser would hide the origin of our own forms.
    "Cache-Control": "no-cache",
}


def create_app(db: str | os.PathLike[str] | None = None, *, read_only: bool = False) -> FastAPI:
    """The web page of one warehouse file."""
    app = FastAPI(
        docs_url=None,
        redoc_url=None,
        openapi_url=None,
        dependencies=[Depends(check_token), Depends(check_address)],
        lifespan=_lifespan,
    )
    app.state.live = LiveWarehouse(db, read_only=read_only)
    app.state.notices = Notices()
    app.middleware("http")(_guarded)
    # Any other name would let a foreign site read the pages by pointing its own name at this machine.
    app.add_middleware(TrustedHostMiddleware, allowed_hosts=["127.0.0.1", "localhost"], www_redirect=False)
    for kind in (HangerdbError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _error_page)
    for module in (select, hanger, schedule, source, review, decide, etas):
        app.include_router(module.router)
    app.mount("/static", StaticFiles(directory=FOLDER / "static", packages=[("hangerdb.report", "static")]))
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    yield
    app.state.live.close()


async def _guarded(request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
    refusal = refusal_of(request)
    response = _error_page(request, refusal) if refusal else await answer(request)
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
