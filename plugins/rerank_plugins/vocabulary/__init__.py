"""Kim and Kim's vocabulary, which is chosen without any text of the kind that will be typed."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.command("vocabulary", "rerank_plugins.vocabulary.command:vocabulary")
