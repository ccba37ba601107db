"""The three scorers of Ganslandt and Jörwall's thesis, and what they need."""

import rerank


@rerank.hookimpl
def rerank_register(registry: rerank.Registry) -> None:
    registry.scorer("pos", "rerank_plugins.scorers.pos:pos")
    registry.scorer("affinity", "rerank_plugins.scorers.affinity:affinity")
    registry.scorer("dependency", "rerank_plugins.scorers.dependency:dependency")
    registry.resource("syntax", "rerank_plugins.annotation.parser:Parser")
    registry.resource("lexicon", "rerank_plugins.annotation.lexicon:Lexicon")
    registry.command("parse", "rerank_plugins.scorers.parse_command:parse")
