"""The `spelling` plugin: noisy-channel detection and correction of non-word errors."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    factory = "rerank_plugins.spelling.generator:Spelling"
    registry.generator("spelling", factory, default_weight=1.0, fixed_weight=True, spells=True)
