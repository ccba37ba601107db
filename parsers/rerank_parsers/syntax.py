"""Tags, lemmas and dependency trees, for whole sentences and for ones that are still being typed."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, count
from pathlib import Path
from types import MappingProxyType
from typing import cast

import numpy as np
from numpy.typing import NDArray

from rerank import RerankError, show_progress
from rerank_parsers.feature_language import FeatureModel
from rerank_parsers.kernels.layout import ARRIVAL_COLUMNS, HEAD, ITEM_COLUMNS, POS, POSITION, WIDTH
from rerank_parsers.kernels.state import WINDOW, State
from rerank_parsers.kernels.transfer import given_tags, has_label_from, load_words, with_arcs
from rerank_parsers.model import Model
from rerank_parsers.partial import PartialWord
from rerank_parsers.prefix import Annotations, Extensions, Prefix, Trail, arcs_of
from rerank_parsers.projectivity import LIFT_MARK, lower
from rerank_parsers.treebank.sentence import UNSET, Sentence, Word
from rerank_parsers.words.lexicon import as_cells
from rerank_parsers.words.spelling import fold
from rerank_parsers.workspace import Workspace

_CACHED_WORDS = 1 << 15
_WIDEST_BEAM = 1024
_TOKENS_BETWEEN_SWEEPS = 64
_SENTENCES_PER_BATCH = 10_000
_ROW_BYTES = 4 * WIDTH


class Syntax:
    """A language's tagger, lemmatiser and parsers. Get one from `train` or `load`; threads may share it.

    Tag ids index `tags`, `upos` and `features`, and label ids index `labels`.
    """

    def __init__(self, model: Model) -> None:
        self.language = model.lexicon.language
        self.tags = model.tagset.tags
        self.upos = model.tagset.upos
        self.features = [_as_mapping(feats) for feats in model.tagset.feats]
        self.labels = tuple(label.partition(LIFT_MARK)[0] for label in model.labels)
        self._model = model
        self._relations = [model.root_label, *model.labels]
        # Labels of lifted arcs come after the plain ones.
        self._first_marked_label = sum(LIFT_MARK not in label for label in model.labels)
        self._workspace = Workspace(model)
        self._row = lru_cache(_CACHED_WORDS)(model.lexicon.row)
        self._first_row = lru_cache(_CACHED_WORDS)(lambda token: self._row(self.split(token)[0]))
        self._lemma = lru_cache(_CACHED_WORDS)(model.lemmatiser.lemma)
        self._analysis = lru_cache(_CACHED_WORDS)(self._analyse)

    @classmethod
    def train(
        cls,
        sentences: Iterable[Sentence],
        language: str,
        *,
        features: str | os.PathLike[str] = "moves",
        label_features: str | os.PathLike[str] = "labels",
        max_bytes: int = 3_200_000,
    ) -> "Syntax":
        """Learn from tagged trees; lemmas and features are optional. Equal input gives an equal file.

        `features` and `label_features` are the whole-sentence parser's feature models, by name or path.
        """
        from rerank_parsers.training.stack import train_model

        feature_models = FeatureModel.read(features), FeatureModel.read(label_features)
        return cls(
            train_model([each for each in sentences if each.words], language, *feature_models, max_bytes)
        )

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Syntax":
        return cls(Model.load(Path(path)))

    def save(self, path: str | os.PathLike[str]) -> None:
        self._model.save(Path(path))

    def split(self, token: str) -> Sequence[str]:
        """The treebank's words for a typist's token, in lower case."""
        return self._model.splitter.split(fold(token, self.language))

    def lemma(self, word: str, tag_id: int) -> str:
        """The lemma, in lower case, of a token's first treebank word."""
        return self._lemma(self.split(word)[0], tag_id)

    def parse(self, sentence: Sentence, keep_tags: bool = False, beam: int = 1) -> Sentence:
        """`sentence` with a new tree, and with new UPOS, FEATS and LEMMA unless `keep_tags`.

        Even with `keep_tags`, a word without UPOS gets them, and one whose UPOS the model lacks is parsed
        by a predicted tag. Other columns and lines stay as they are.
        """
        words, workspace = sentence.words, self._workspace
        search = workspace.beam(_checked(beam), len(words))
        state = search.restart()
        load_words(state, words, self._row)
        given = given_tags(words, self._model.tagset.find) if keep_tags else None
        workspace.tagger.tag_all(state, given)
        if given is None or -1 in given:
            words = tuple(
                word if keep_tags and word.upos != UNSET else self._retagged(word, tag)
                for word, tag in zip(words, state.column(POS), strict=True)
            )
        state = search.parse()
        words = with_arcs(words, state, self._relations)
        if has_label_from(state, self._first_marked_label):
            arcs = lower(state.column(HEAD), [word.deprel for word in words])
            words = tuple(
                word._replace(head=head, deprel=label) for word, head, label in zip(words, *arcs, strict=True)
            )
        return Sentence(words, sentence.comments, sentence.multiword_tokens, sentence.empty_nodes)

    def start(self, beam: int = 4) -> Prefix:
        """A sentence with no tokens yet, for which up to `beam` hypotheses will be kept."""
        return Prefix(_checked(beam), 0, (), "", [State(0)], {})

    def advance(self, prefix: Prefix, token: str) -> Prefix:
        """`prefix` and one more token. The cost does not grow with the sentence."""
        words = self.split(token)
        follower = self._workspace.follower(prefix.beam)
        rows = as_cells(b"".join(map(self._row, words)))
        states = follower.advance(prefix._states, rows, len(words), prefix.length)
        tags = tuple(follower.tags)
        tokens = {**prefix._tokens, prefix.length: token}
        if (prefix.length + 1) % _TOKENS_BETWEEN_SWEEPS == 0:
            tokens = {position: tokens[position] for state in states for position in state.column(POSITION)}
        trail, before = prefix._trail, prefix._states[0]
        arcs = arcs_of(before) if before.size + len(words) > WINDOW else None
        for word, tag in zip(words, tags, strict=True):
            trail, arcs = Trail(trail, word, tag, arcs), None
        lemma = self._lemma(words[0], tags[0])
        return Prefix(prefix.beam, prefix.length + 1, tags, lemma, states, tokens, trail)

    def words(self, prefix: Prefix, hypothesis: int = 0) -> list[PartialWord]:
        """The treebank words so far, with the arcs of one hypothesis: by default the best."""
        arcs, trail, read = arcs_of(prefix._states[hypothesis]), prefix._trail, []
        while trail:
            read.append(trail)
            arcs = trail.arcs | arcs if trail.arcs else arcs
            trail = trail.earlier
        words = [
            PartialWord(index, text, self._lemma(text, tag), self.upos[tag], self.features[tag])
            for index, (_, text, tag, _) in enumerate(reversed(read))
        ]
        for index, (head, label) in sorted(arcs.items()):
            word = words[index]
            word.head, word.label = words[head], self.labels[label]
            word.head.children.append(word)
        return words

    def extend(
        self, prefix: Prefix, words: Sequence[str], tag_ids: Sequence[int] | NDArray[np.integer]
    ) -> Extensions:
        """Try each word, with its tag, as the next token. Of `don't`, only the first part is tried."""
        tags = np.ascontiguousarray(tag_ids, np.int32)
        # Seen as unsigned, a negative id is too large.
        if tags.shape != (len(words),) or tags.view(np.uint32).max(initial=0) >= len(self.tags):
            raise RerankError(f"Each word needs one tag id, from 0 to {len(self.tags) - 1}.")
        probabilities = np.zeros(len(words))
        best = cast("memoryview[float]", probabilities.data)
        links = np.full(4 * len(words), -1, np.int32)
        if len(words):
            rows = as_cells(b"".join(map(self._first_row, words)))
            self._workspace.extender.extend(prefix._states, rows, tags.data, best, links.data)
        heads, dependents = ([*map(prefix._tokens.get, links[column::4].tolist())] for column in (0, 2))
        return Extensions(probabilities, heads, links[1::4], dependents, links[3::4])

    def annotate(self, sentences: Sequence[Sequence[str]]) -> Annotations:
        """What `start(1)` and `advance` give for every token of `sentences`, in 84 bytes a token."""
        ends = np.cumsum([0, *map(len, sentences)])
        numbers: dict[str, int] = defaultdict(count().__next__)
        tokens = np.fromiter(map(numbers.__getitem__, chain.from_iterable(sentences)), np.int32, ends[-1])
        rows = [b"".join(map(self._row, self.split(token))) for token in numbers]
        row_starts = np.cumsum([0, *(len(each) // _ROW_BYTES for each in rows)], dtype=np.int32)
        cells = as_cells(b"".join(rows))
        table = np.empty((len(tokens), ITEM_COLUMNS + ARRIVAL_COLUMNS), np.int32)
        follower = self._workspace.follower(1)
        for first in show_progress(range(0, len(sentences), _SENTENCES_PER_BATCH), "Tagging and parsing"):
            bounds = ends[first : first + _SENTENCES_PER_BATCH + 1]
            batch = slice(bounds[0], bounds[-1])
            batch_ends = (bounds[1:] - bounds[0]).astype(np.int32)
            follower.annotate(
                cells, row_starts.data, tokens[batch].data, batch_ends.data, table[batch].ravel().data
            )
        return Annotations.from_table(table)

    def _retagged(self, word: Word, tag: int) -> Word:
        lemma, upos, feats = self._analysis(word.form, tag)
        return Word(word.form, lemma, upos, word.xpos, feats, *word[5:])

    def _analyse(self, form: str, tag: int) -> tuple[str, str, str]:
        """LEMMA, UPOS and FEATS. The lemma of a name keeps its capitals."""
        folded = fold(form, self.language)
        lemma = self._lemma(folded, tag)
        if self.upos[tag] == "PROPN" and folded.startswith(lemma):
            lemma = form[: len(lemma)]
        return lemma, self.upos[tag], self._model.tagset.feats[tag]


def _as_mapping(feats: str) -> Mapping[str, str]:
    pairs = (each.partition("=") for each in feats.split("|") if each != UNSET)
    return MappingProxyType({name: value for name, _, value in pairs})


def _checked(beam: int) -> int:
    if not 1 <= beam <= _WIDEST_BEAM:
        raise RerankError(f"The beam cannot be {beam} wide. Choose from 1 to {_WIDEST_BEAM}.")
    return beam
