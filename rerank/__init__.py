"""Word prediction: an n-gram generator proposes words, and plugins rerank them."""

from typing import TYPE_CHECKING

from rerank.errors import (
    CannotTrainError,
    PluginError,
    ProfileError,
    RerankError,
    RerankWarning,
    import_extra,
)
from rerank.model.arrays import load_arrays, save_arrays
from rerank.model.finding import find_model
from rerank.pipeline.candidates import Candidates, Proposal
from rerank.pipeline.context import Context
from rerank.pipeline.hooks import hookimpl
from rerank.pipeline.host import Host
from rerank.pipeline.loading import load
from rerank.pipeline.predictor import Predictor
from rerank.pipeline.proofreader import Misspelling
from rerank.pipeline.registry import Registry
from rerank.pipeline.suggestion import Suggestion
from rerank.progress import show_progress
from rerank.text.reader import read_lines
from rerank.text.tokens import Token
from rerank.training.corpus import Corpus

if TYPE_CHECKING:
    from rerank.training.passage import Passage

__all__ = [
    "Candidates",
    "CannotTrainError",
    "Context",
    "Corpus",
    "Host",
    "Misspelling",
    "Passage",
    "PluginError",
    "Predictor",
    "ProfileError",
    "Proposal",
    "Registry",
    "RerankError",
    "RerankWarning",
    "Suggestion",
    "Token",
    "find_model",
    "hookimpl",
    "import_extra",
    "load",
    "load_arrays",
    "read_lines",
    "save_arrays",
    "show_progress",
]


def __getattr__(name: str) -> type:
    """`Passage` brings much of training with it, which suggesting should not wait for."""
    if name != "Passage":
        raise AttributeError(f"module 'rerank' has no attribute {name!r}")
    from rerank.training.passage import Passage

    return Passage
