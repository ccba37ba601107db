"""The `history` plugin: the person's own words, from their profile and from the text being typed."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.generator("history", "rerank_plugins.history.generator:History")
