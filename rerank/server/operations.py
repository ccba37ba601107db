"""What either server can be asked. A function's name, annotations and docstring are its whole definition."""

import json
import sys
import typing
from collections.abc import Callable
from typing import Any, NamedTuple

import msgspec

from rerank.contract.suggestion import Suggestion
from rerank.errors import RerankError, unknown_name
from rerank.pipeline.faults import describe
from rerank.pipeline.predictor import Predictor
from rerank.profile.senders import WhoseMessagesError
from rerank.server import messages, profile_operations
from rerank.text.limits import parse_shallow
from rerank.text.spacing import closers

LARGEST_REQUEST = 1 << 20
LARGEST_IMPORT = 32 << 20
TOO_LARGE = (
    f"The request is over {LARGEST_REQUEST:,} bytes ({LARGEST_IMPORT:,} to import). Send less at a time."
)


def suggest(predictor: Predictor, request: messages.SuggestRequest) -> messages.Suggestions:
    """The best words for the cursor at the end of the text, best first."""
    text, after = request.text, request.after
    found = predictor.suggest(
        text,
        request.k,
        keys=request.keys,
        completions=request.completions,
        after=after,
        repeats=request.repeats,
        **_around(request),
    )
    whole, cursor = text + after, _length(text, request.units)
    answers = []
    for suggestion in found:
        end, insert = suggestion.replacement(whole)
        answers.append(
            messages.Suggestion(
                suggestion.word,
                suggestion.score,
                suggestion.kind,
                start=cursor - _length(text[suggestion.start :], request.units),
                end=cursor + _length(whole[len(text) : end], request.units),
                parts=suggestion.parts,
                insert=insert,
            )
        )
    # A typed space takes the place of the pick's own, as it does in `Suggestion.apply`.
    return messages.Suggestions(
        answers, closers(text, predictor.language) | {" ": " "} if request.closers else {}
    )


def correct(predictor: Predictor, request: messages.CorrectRequest) -> messages.Suggestions:
    """The words that were likeliest meant, best first."""
    found = predictor.correct(
        request.word, request.context, request.k, after=request.after, **_around(request)
    )
    return messages.Suggestions(_corrections(found, request.context + request.word, request.units))


def check(predictor: Predictor, request: messages.CheckRequest) -> messages.Misspellings:
    """The misspelt words of a text, each with its corrections."""
    text, units = request.text, request.units
    return messages.Misspellings(
        [
            messages.Misspelling(
                found.word,
                _length(text[: found.start], units),
                _length(text[: found.end], units),
                _corrections(found.suggestions, text, units),
            )
            for found in predictor.check(text, request.k, **_around(request))
        ]
    )


def next_letters(predictor: Predictor, request: messages.LettersRequest) -> messages.Letters:
    """The probability of each letter coming next."""
    return messages.Letters(predictor.next_letters(request.text, **_around(request)))


def info(predictor: Predictor, request: messages.Request) -> messages.Info:
    """The language, the 12-key layout and the profile's modes."""
    choices, stored = predictor.profile.refresh(), predictor.profile.path is not None
    layout = predictor.layout.letters_by_key
    return messages.Info(predictor.language.code, layout, stored, choices.private, choices.known_words)


class Operation(NamedTuple):
    run: Callable[[Predictor, Any], msgspec.Struct]
    request: type
    answer: type

    @classmethod
    def of(cls, function: Callable[[Predictor, Any], msgspec.Struct]) -> "Operation":
        hints = typing.get_type_hints(function)
        return cls(function, hints["request"], hints["return"])


OPERATIONS = {
    function.__name__.rstrip("_"): Operation.of(function)
    for function in (suggest, correct, check, next_letters, *profile_operations.ALL, info)
}


class InternalError(RerankError):
    """A bug. The message has the exception's type and place, but not its words, which may be the user's."""


def parse(content: bytes) -> dict[str, Any]:
    """A request's fields. `json` reads them, since it takes the half surrogate pairs that JavaScript can send."""
    try:
        fields = parse_shallow(json.loads, content.decode("utf-8-sig"), "The request")
    except ValueError:
        fields = None
    if not isinstance(fields, dict):
        raise RerankError(
            "The request is not a JSON object in UTF-8. Send one, with its line breaks escaped."
        )
    return fields


def perform(predictor: Predictor, name: object, fields: dict[str, Any]) -> dict[str, Any]:
    """The answer's fields. Whatever goes wrong is a `RerankError`."""
    if not isinstance(name, str) or name not in OPERATIONS:
        raise unknown_name("op", str(name)[:40], OPERATIONS)
    operation = OPERATIONS[name]
    try:
        request: object = msgspec.convert(fields, operation.request)
    except (msgspec.ValidationError, UnicodeError) as error:
        cause = str(error).replace("$.", "")[:200]
        raise RerankError(
            f"Bad {name} request: {cause}. docs/guides/embedding.md lists the fields."
        ) from None
    try:
        answer: dict[str, Any] = msgspec.to_builtins(operation.run(predictor, request))
    except RerankError:
        raise
    except Exception as error:
        failure = InternalError(f"{name} {describe(error)}. This is a bug in rerank; other requests go on.")
        print(f"error: {failure}", file=sys.stderr)
        raise failure from None
    return answer


def refusal(error: RerankError) -> dict[str, Any]:
    """The fields that answer a request that failed."""
    if isinstance(error, WhoseMessagesError):
        return {
            "error": str(error).replace("with --me and", "with the field me and"),
            "senders": error.senders,
        }
    return {"error": str(error)}


def _around(request: messages.ScoredRequest) -> dict[str, Any]:
    return {"conversation": request.conversation, "extra": request.extra}


def _corrections(found: list[Suggestion], text: str, units: str) -> list[messages.Suggestion]:
    """Corrections as the servers give them. They all replace one span, and add no space."""
    start, end = (
        (_length(text[: found[0].start], units), _length(text[: found[0].end], units)) if found else (0, 0)
    )
    return [
        messages.Suggestion(each.word, each.score, each.kind, start, end, each.parts, each.word)
        for each in found
    ]


def _length(text: str, units: str) -> int:
    if units == "utf16":
        return len(text.encode("utf-16-le", "surrogatepass")) // 2
    return len(text.encode("utf-8", "surrogatepass")) if units == "utf8" else len(text)
