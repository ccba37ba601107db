"""The `capitals` plugin: truecasing, which chooses between May and may by the words before."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    factory = "rerank_plugins.capitals.truecaser:Truecaser"
    registry.generator("capitals", factory, default_weight=1.0, fixed_weight=True)
