"""Errors that name their place in the file, and the nearest valid choice."""

import inspect
import json
import re
import types
import typing
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, Literal

import msgspec

from rerank.contract.registry import has_limits
from rerank.errors import RerankError, unknown_name

_TOML_TYPES = {
    "object": "a table",
    "array": "a list",
    "str": "text in quotes",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
}


def place_of(*keys: str) -> str:
    """Dotted keys, as TOML writes them."""
    return ".".join(key if re.fullmatch(r"[\w-]+", key) else json.dumps(key) for key in keys)


@contextmanager
def at(*keys: str) -> Iterator[None]:
    try:
        yield
    except RerankError as error:
        raise RerankError(f"{place_of(*keys)}: {error}" if keys else str(error)) from error


def converted(value: object, kind: Any, *keys: str) -> Any:
    """A value as a type, or an error at the innermost key that fails, which msgspec's own paths leave out."""
    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        for shape in _shapes(kind):
            _check_within(value, shape, keys)
        with at(*keys):
            raise RerankError(
                f"{_in_toml_terms(str(error))}. docs/guides/experiments.md lists the keys."
            ) from error


def check_options(
    factory: Callable[..., Any],
    options: Mapping[str, Any],
    keys: tuple[str, ...],
    beside: tuple[str, ...] = (),
) -> None:
    """Check the options' names, and their values where the factory declares a plain type or a choice.

    `beside` are the other keys that the table may have, one of which a misspelt option may stand for.
    """
    every = inspect.signature(factory).parameters.values()
    open_ended = any(each.kind is each.VAR_KEYWORD for each in every)
    named = {
        each.name: each
        for each in every
        if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL) and each.name not in ("host", "locate")
    }
    with at(*keys):
        if not open_ended and (stray := [name for name in options if name not in named]):
            raise unknown_name("option", stray[0], [*named, *beside])
        if lacking := [
            name for name, each in named.items() if each.default is each.empty and name not in options
        ]:
            raise RerankError(f"The option {lacking[0]!r} has no default. Give it.")
    for name in filter(named.__contains__, options):
        kind = named[name].annotation
        if kind in (int, float, str, bool) or typing.get_origin(kind) is Literal or has_limits(kind):
            converted(options[name], kind, *keys, name)


def _shapes(kind: Any) -> list[Any]:
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is Annotated:
        return _shapes(arguments[0])
    if origin in (typing.Union, types.UnionType):
        return [shape for argument in arguments for shape in _shapes(argument)]
    return [kind]


def _check_within(value: object, shape: Any, keys: tuple[str, ...]) -> None:
    origin, arguments = typing.get_origin(shape), typing.get_args(shape)
    if origin is Literal:
        with at(*keys):
            raise unknown_name("choice", str(value), arguments)
    elif origin is list and isinstance(value, list):
        for item in value:
            converted(item, arguments[0], *keys)
    elif origin is dict and isinstance(value, dict):
        for key, item in value.items():
            converted(key, arguments[0], *keys)
            converted(item, arguments[1], *keys, key)
    elif isinstance(shape, type) and issubclass(shape, msgspec.Struct) and isinstance(value, dict):
        fields = {field.name: field.type for field in msgspec.structs.fields(shape)}
        for key, item in value.items():
            if key not in fields:
                with at(*keys):
                    raise unknown_name("key", key, fields)
            converted(item, fields[key], *keys, key)


def _in_toml_terms(message: str) -> str:
    def renamed(names: re.Match[str]) -> str:
        return " or ".join(_TOML_TYPES.get(name, name) for name in names[1].split(" | ") if name != "null")

    return re.sub(r"`([^`]*)`", renamed, message).replace("Object missing required field", "Add the key")
