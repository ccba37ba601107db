"""Word prediction: an n-gram generator proposes words, and plugins rerank them."""

from typing import TYPE_CHECKING

from rerank.contract.candidates import Candidates, Proposal
from rerank.contract.context import Context
from rerank.contract.corpus import Corpus, Passage
from rerank.contract.host import Host, NgramModel
from rerank.contract.profile import Choices, Forgotten, LearnedWord, ProfileView
from rerank.contract.protocols import (
    Filter,
    Generator,
    Promoter,
    RangeScorer,
    Respeller,
    Scorer,
    Speller,
    Stateful,
    StatefulFilter,
    StatefulGenerator,
    StatefulScorer,
    Trainable,
    Warmable,
)
from rerank.contract.registry import Registry, hookimpl
from rerank.contract.suggestion import Suggestion
from rerank.errors import (
    CannotTrainError,
    DamagedFileError,
    PluginError,
    ProfileError,
    RerankError,
    RerankWarning,
    import_extra,
)
from rerank.model.arrays import Array, load_arrays, save_arrays
from rerank.pipeline.loading import find_model, load
from rerank.pipeline.predictor import Predictor
from rerank.pipeline.proofreader import Misspelling
from rerank.progress import show_progress
from rerank.text.language import Language
from rerank.text.layout import Layout
from rerank.text.reader import read_lines
from rerank.text.tokens import Token, Tokeniser
from rerank.text.vocabulary import Vocabulary
from rerank.text.word_lists import read_word_list

if TYPE_CHECKING:
    from rerank.training.fitting import fit
else:

    def __getattr__(name):
        """Import `fit` when it is first wanted: suggesting has no use for training's modules."""
        if name != "fit":
            raise AttributeError(f"module 'rerank' has no attribute {name!r}")
        from rerank.training.fitting import fit

        return fit


__all__ = [
    "Array", "Candidates", "CannotTrainError", "Choices", "Context", "Corpus", "DamagedFileError", "Filter",
    "Forgotten", "Generator", "Host", "Language", "Layout", "LearnedWord", "Misspelling", "NgramModel", "Passage",
    "PluginError", "Predictor", "ProfileError", "ProfileView", "Promoter", "Proposal", "RangeScorer", "Registry",
    "RerankError", "RerankWarning", "Respeller", "Scorer", "Speller", "Stateful", "StatefulFilter",
    "StatefulGenerator", "StatefulScorer", "Suggestion", "Token", "Tokeniser", "Trainable", "Vocabulary",
    "Warmable", "find_model", "fit", "hookimpl", "import_extra", "load", "load_arrays", "read_lines",
    "read_word_list", "save_arrays", "show_progress",
]  # fmt: skip
