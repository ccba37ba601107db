"""The `neural` scorer: a small LSTM language model, trained with torch and run without it."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.scorer("neural", "rerank_plugins.neural.scorer:Neural")
