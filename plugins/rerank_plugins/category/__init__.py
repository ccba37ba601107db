"""Kim and Kim's category model: a small language model over parts of speech."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.generator("category", "rerank_plugins.category.generator:Category")
