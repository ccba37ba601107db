"""The `transformer` scorer: a pretrained causal language model, run by llama.cpp, with a LoRA adapter."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.scorer("transformer", "rerank_plugins.transformer.scorer:Transformer")
