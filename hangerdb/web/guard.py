"""The requests that are refused. Only our own pages may post: any site that is open in the browser could try."""

import secrets
from collections.abc import Iterator

from fastapi import HTTPException, Request
from fastapi.dependencies.models import Dependant

from hangerdb.pipeline.sources import MAX_BYTES

TOKEN = secrets.token_urlsafe(32)
"""Stands in each form. Another site cannot read it."""
READING = ("GET", "HEAD")


def refusal_of(request: Request) -> HTTPException | None:
    """Why a request is turned away before its body is read."""
    if request.method in READING:
        return None
    if request.headers.get("origin") != f"{request.url.scheme}://{request.headers.get('host')}":
        return HTTPException(403, "This form did not come from hangerdb's own page. Nothing was changed.")
    length = request.headers.get("content-length", "")
    if not length.isdecimal():
        return HTTPException(411, "The form does not say how long it is. Nothing was changed.")
    if int(length) > MAX_BYTES:
        return HTTPException(413, f"The file is over the limit of {MAX_BYTES / 1e6:.0f} MB. Nothing was changed.")
    return None


async def check_token(request: Request) -> None:
    """Refuse a form without the token."""
    if request.method in READING:
        return
    token = (await request.form()).get("token")
    if not (isinstance(token, str) and secrets.compare_digest(token.encode(errors="replace"), TOKEN.encode())):
        raise HTTPException(
            403, "This form is from before the server was started. Nothing was changed. Go back and reload the page."
        )


def check_address(request: Request) -> None:
    """Refuse a field of the address that the route would pass over. A route that declares none checks its own."""
    known = list(_fields(request.scope["route"].dependant))
    if known and (unknown := [name for name in request.query_params if name not in known]):
        raise HTTPException(400, f"{unknown[0]}: this page has no such field. It takes: {', '.join(known)}.")


def _fields(route: Dependant) -> Iterator[str]:
    for field in route.query_params:
        yield from getattr(field.field_info.annotation, "model_fields", [field.alias])
    for dependency in route.dependencies:
        yield from _fields(dependency)
