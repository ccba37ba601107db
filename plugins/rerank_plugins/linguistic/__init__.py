"""The linguistic scorers of Ganslandt and Jörwall's thesis, and what they need."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.scorer("pos", "rerank_plugins.linguistic.pos:pos", default_weight=0.4)
    registry.scorer("affinity", "rerank_plugins.linguistic.affinity:affinity", default_weight=0.4)
    registry.scorer("dependency", "rerank_plugins.linguistic.dependency:dependency", default_weight=0.4)
    agreement = "rerank_plugins.linguistic.agreement.scorer:Agreement"
    registry.generator("agreement", agreement, default_weight=2.0, fixed_weight=True)
    registry.resource("view", "rerank_plugins.linguistic.view:SyntaxView")
    registry.resource("syntax", "rerank_plugins.linguistic.annotation.parser:Parser", parses=True)
    registry.resource("lexicon", "rerank_plugins.linguistic.annotation.lexicon:WordAnnotations")
    registry.command("parse", "rerank_plugins.linguistic.parse_command:parse")
