"""The `history` plugin: a cache language model over the person's profile and the text being typed."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    factory = "rerank_plugins.history.generator:History"
    registry.generator("history", factory, default_weight=1.0, fixed_weight=True, personal=True)
