"""The OpenAPI document, derived from the operations."""

from importlib.metadata import version
from typing import Any

import msgspec

from rerank.server.messages import Failure
from rerank.server.operations import OPERATIONS

PREFIX = "/v1/"

_FAILURES = {
    "400": "The request is malformed.",
    "401": "The token is missing or wrong.",
    "403": "The Host or the Origin is not allowed.",
    "413": "The request is too large.",
    "415": "The Content-Type is not application/json.",
    "503": "The profile cannot be saved. Suggestions go on.",
}


def document(needs_token: bool) -> dict[str, Any]:
    types = [Failure, *(kind for _, *kinds in OPERATIONS.values() for kind in kinds)]
    references, schemas = msgspec.json.schema_components(types, ref_template="#/components/schemas/{name}")
    content = {kind: {"application/json": {"schema": at}} for kind, at in zip(types, references, strict=True)}
    failures = {code: {"description": text, "content": content[Failure]} for code, text in _FAILURES.items()}
    paths = {
        PREFIX + name: {
            "post": {
                "operationId": name,
                "summary": run.__doc__,
                "requestBody": {"required": True, "content": content[request]},
                "responses": {"200": {"description": "The answer.", "content": content[answer]}, **failures},
            }
        }
        for name, (run, request, answer) in OPERATIONS.items()
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "rerank", "version": version("rerank-typing")},
        "paths": paths,
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
        "security": [{"token": []}] if needs_token else [],
    }
