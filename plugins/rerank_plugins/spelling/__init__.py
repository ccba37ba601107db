"""The `spelling` plugin: finding misspelt words, and proposing what was meant."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.generator("spelling", "rerank_plugins.spelling.generator:Spelling")
