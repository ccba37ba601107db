"""The `classes` plugin: Op-Ngram's fall-back to word classes, where the n-gram has no context."""

from pathlib import Path

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.generator("classes", "rerank_plugins.classes.fallback:Classes")
    registry.recipe("compact", Path(__file__).with_name("compact.toml"))
