"""The `conversation` plugin: the words and the sense of the turns before a reply."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.generator(
        "conversation", "rerank_plugins.conversation.generator:Conversation", fixed_weight=True
    )
