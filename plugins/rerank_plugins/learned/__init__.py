"""Scorers that scikit-learn fits, and that suggest without it. docs/guides/plugins.md has an example."""

from rerank_plugins.learned.crossed import CrossedScorer
from rerank_plugins.learned.scorer import LearnedScorer, learned

__all__ = ["CrossedScorer", "LearnedScorer", "learned"]
