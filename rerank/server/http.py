"""The operations over HTTP, and the keyboard page. No request is logged."""

import json
import socket
import sys
from collections import defaultdict
from collections.abc import Awaitable, Callable, Mapping

import uvicorn
from anyio import CapacityLimiter, to_thread
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp

from rerank.errors import ProfileError, RerankError
from rerank.pipeline.predictor import Predictor
from rerank.server import openapi, page_files
from rerank.server.guard import Guard, is_loopback
from rerank.server.models import Models
from rerank.server.operations import (
    LARGEST_IMPORT,
    LARGEST_REQUEST,
    OPERATIONS,
    TOO_LARGE,
    InternalError,
    parse,
    perform,
    refusal,
)

_Endpoint = Callable[[Request], Awaitable[Response]]

_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'; form-action 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_STATUSES: dict[type, int] = {ProfileError: 503, InternalError: 500}
_IDLE_SECONDS = 120
"""A connection outlasts the pause between a slow typist's keys."""
_THREADS_A_LANE = 40


def serve(predictor: Predictor | Models, host: str, port: int, guard: Guard) -> None:
    """Print the address, and answer until interrupted. Port 0 takes any free one."""
    if guard.token is None and not is_loopback(host):
        raise RerankError(
            f"Others could reach {host or 'every address'}. Set RERANK_TOKEN, or leave out --host."
        )
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, UnicodeError, TypeError) as error:
        cause = getattr(error, "strerror", None) or "it is not an address"
        raise RerankError(
            f"Cannot listen on {host}, port {port}: {cause}. Try another --port or --host."
        ) from None
    # Accepted connections inherit this. Without it, each answer can wait 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    settings = uvicorn.Config(
        application(predictor, guard),
        log_level="error",
        access_log=False,
        lifespan="off",
        server_header=False,
        timeout_keep_alive=_IDLE_SECONDS,
        timeout_graceful_shutdown=5,
    )
    print(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/", flush=True)
    print("The keyboard is at that address. Ctrl-C stops the server.", file=sys.stderr)
    uvicorn.Server(settings).run([listener])


def application(predictor: Predictor | Models, guard: Guard) -> ASGIApp:
    models, fixed = Models.of(predictor), page_files.by_path()
    fixed["/openapi.json"] = (json.dumps(openapi.document(bool(guard.token))).encode(), "application/json")
    routes = [Route(path, _guarded(guard, _fixed(*content))) for path, content in fixed.items()]
    for name in OPERATIONS:
        endpoint = _guarded(guard, _operation(models, guard, name))
        routes.append(Route(openapi.PREFIX + name, endpoint, methods=["POST"]))
    sharing = Middleware(
        CORSMiddleware, allow_origins=guard.origins, allow_methods=["POST"], allow_headers=["Authorization"]
    )
    return Starlette(routes=routes, middleware=[sharing], exception_handlers={HTTPException: _refusal})


def _guarded(guard: Guard, endpoint: _Endpoint) -> _Endpoint:
    async def checked(request: Request) -> Response:
        host = request.headers.get("host", "")
        if not guard.admits_host(host):
            raise HTTPException(403, "The Host is not a loopback name. Use localhost, or set RERANK_TOKEN.")
        if not guard.admits_origin(request.headers.get("origin"), host):
            raise HTTPException(403, "Pages of this Origin may not call. Name it with --allow-origin.")
        return await endpoint(request)

    return checked


def _fixed(content: bytes, media_type: str) -> _Endpoint:
    async def endpoint(request: Request) -> Response:
        return Response(content, headers=_HEADERS, media_type=media_type)

    return endpoint


def _operation(models: Models, guard: Guard, name: str) -> _Endpoint:
    """Each model has two lanes of threads, with a time limit and without. Slow calls fill only their own."""
    lanes: dict[tuple[Predictor, bool], CapacityLimiter] = defaultdict(
        lambda: CapacityLimiter(_THREADS_A_LANE)
    )

    async def endpoint(request: Request) -> Response:
        if not guard.admits_bearer(request.headers.get("authorization", "")):
            challenge = {"WWW-Authenticate": "Bearer"}
            raise HTTPException(
                401, "The token is missing or wrong. Send Authorization: Bearer TOKEN.", challenge
            )
        # A page cannot send this type to another origin without asking first.
        if request.headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
            raise HTTPException(
                415, "The request is not marked as JSON. Send Content-Type: application/json."
            )
        body = await _body(request, LARGEST_IMPORT if name == "import" else LARGEST_REQUEST)
        try:
            fields = parse(body)
            model = fields["model"] if isinstance(fields.get("model"), str) else None
            lane = lanes[models.chosen(model), fields.get("time_limit") is None]
            return _json(await to_thread.run_sync(perform, models, name, fields, limiter=lane))
        except RerankError as error:
            return _json(refusal(error), _STATUSES.get(type(error), 400))

    return endpoint


async def _body(request: Request, limit: int) -> bytes:
    if int(request.headers.get("content-length", 0)) > limit:
        raise HTTPException(413, TOO_LARGE)
    body = bytearray()
    try:
        async for piece in request.stream():
            body += piece
            if len(body) > limit:
                raise HTTPException(413, TOO_LARGE)
    except ClientDisconnect:
        raise HTTPException(400, "The request was cut short. Send it again.") from None
    return bytes(body)


async def _refusal(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    hint = ". /openapi.json lists the routes." if error.status_code in (404, 405) else ""
    return _json({"error": error.detail + hint}, error.status_code, error.headers)


def _json(fields: object, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    return Response(json.dumps(fields), status, {**_HEADERS, **(headers or {})}, "application/json")
