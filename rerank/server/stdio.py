"""A JSON object a line, in and out, for a tool that runs rerank as its child."""

import json
import re
from typing import IO, Any

from rerank.errors import RerankError
from rerank.pipeline.predictor import Predictor
from rerank.server.models import Models
from rerank.server.operations import LARGEST_IMPORT, LARGEST_REQUEST, TOO_LARGE, parse, perform, refusal

_IMPORT = re.compile(rb'"op"\s*:\s*"import"')


def serve(predictor: Predictor | Models, requests: IO[bytes], answers: IO[bytes]) -> None:
    """Answer each line that is not blank, in order, until the input ends. Answers are pure ASCII."""
    models = Models.of(predictor)
    while line := requests.readline(LARGEST_IMPORT + 1):
        if len(line) > (LARGEST_IMPORT if _IMPORT.search(line) else LARGEST_REQUEST):
            while line and not line.endswith(b"\n"):
                line = requests.readline(LARGEST_REQUEST)
            answer = {"id": None, "error": TOO_LARGE}
        elif line.isspace():
            continue
        else:
            answer = _answer(models, line)
        answers.write(json.dumps(answer).encode() + b"\n")
        answers.flush()


def _answer(models: Models, line: bytes) -> dict[str, Any]:
    tag = None
    try:
        fields = parse(line)
        if not isinstance(fields.get("id"), str | int | None):
            raise RerankError("The id is neither a string nor a whole number. Use one of those.")
        tag = fields.pop("id", None)
        return {"id": tag, **perform(models, fields.pop("op", None), fields)}
    except RerankError as error:
        return {"id": tag, **refusal(error)}
