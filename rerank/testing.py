"""A conformance check for plugin authors to call from their own tests."""

import random
import tempfile
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from rerank.contract.candidates import Proposal
from rerank.contract.context import Context
from rerank.contract.registry import Registry, hookimpl
from rerank.pipeline.discovery import discover
from rerank.pipeline.loading import load
from rerank.pipeline.predictor import Predictor
from rerank.text.writer import PARTIAL
from rerank.training.recipe import Recipe, Source
from rerank.training.trainer import train

__all__ = ["check_plugin"]

_TEXT = """\
I would like a cup of tea. Would you like some more? I don't like the cold.
Please open the window. Please close the door, and turn on the light.
We are going home at 5. Dr. Lind is going to London on Monday.
Good morning! It is a good day to go to the garden.
"""
_QUERIES: list[dict[str, Any]] = [
    *({"text": _TEXT[:end]} for end in range(0, len(_TEXT), 5)),
    *(
        {"text": text}
        for text in ("zzyzx qwrt ", "WA", "don’", "3.50 ", "🙂 ", "\ud800 \x00 ", "कि", "so " * 500)
    ),
    {"text": "We are going ", "keys": "4663", "completions": False},
    {"text": "", "keys": "4"},
    {"text": "goo", "after": "morning"},
]


def check_plugin(plugin: object, options: Mapping[str, Mapping[str, Any]] | None = None) -> None:
    """Check each scorer, generator and filter that a module or object registers; `options` are by name.

    Each is trained on a few sentences, saved and loaded, then given odd text and words that it cannot know.
    It must keep its contract (or `rerank.PluginError` is raised), and answer the same in any order of
    calls and from several threads (or `AssertionError` is).
    """
    registry = discover([plugin])
    origin = getattr(plugin, "__name__", type(plugin).__name__)
    entries = [
        entry for entry in registry.named("scorer", "generator", "filter").values() if entry.origin == origin
    ]
    if not entries:
        raise AssertionError(f"{origin} registers no scorer, generator or filter.")
    plugins = [plugin, _Strangers()]
    for entry in entries:
        scorers: dict[str, Any] = {"ngram": 1.0, "strangers": 1.0}
        filters = [entry.name] if entry.role == "filter" else []
        settings = {entry.name: dict((options or {}).get(entry.name, {}))}
        scorers |= {} if filters else settings
        with tempfile.TemporaryDirectory(PARTIAL) as scratch:
            text, model = Path(scratch, "text.txt"), Path(scratch, "model")
            text.write_text(_TEXT * 3, "utf-8")
            train(
                Recipe({"text": Source([str(text)])}, scorers=scorers, filters=settings if filters else []),
                model,
                plugins=plugins,
            )
            _check_repeatable(entry.name, *(load(model, plugins=plugins, strict=True) for _ in range(2)))


def _check_repeatable(name: str, first: Predictor, second: Predictor) -> None:
    expected = [first.suggest(**query) for query in _QUERIES]
    order = random.Random(0).sample(range(len(_QUERIES)), len(_QUERIES))
    if any(second.suggest(**_QUERIES[at]) != expected[at] for at in order):
        raise AssertionError(
            f"{name!r} answers differently in another order of calls. Does it change a state?"
        )
    with ThreadPoolExecutor(4) as threads:
        if list(threads.map(lambda query: second.suggest(**query), _QUERIES * 2)) != expected * 2:
            raise AssertionError(f"{name!r} answers differently when asked again, or from several threads.")


class _Strangers:
    """Proposes what no model knows, as a person's own words or a spelling plugin might."""

    @hookimpl
    def rerank_register(self, registry: Registry) -> None:
        registry.generator("strangers", _Strangers)

    def generate(self, context: Context, limit: int) -> Iterable[str | Proposal]:
        return ["Zorbulon", "żółć", "🙂", "42", Proposal("see you soon", "phrase")]
