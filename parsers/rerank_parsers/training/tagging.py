"""Trains the lexicon and the taggers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from rerank_parsers.feature_language import FeatureModel
from rerank_parsers.kernels.layout import CHOICES
from rerank_parsers.kernels.state import State
from rerank_parsers.training.examples import Examples
from rerank_parsers.treebank.sentence import Sentence
from rerank_parsers.weights import ClassWeights
from rerank_parsers.words.lexicon import OPEN_CHOICES, UNKNOWN_CLASS, TagDictionary, as_cells
from rerank_parsers.words.spelling import fold, text_id
from rerank_parsers.words.tagset import Tagset

_FOLDS = 10
# A word seen this often takes only the tags that it was seen with.
_WELL_KNOWN = 30
# A tag is open to any word if this share of the words that were seen once have it.
_OPEN_SHARE = 0.001
# A tag belongs to a word's ambiguity class if the word has it this often.
_CLASS_SHARE = 0.1
_MAX_NUMBER = np.iinfo(np.uint16).max


class TaggedCorpus:
    """A treebank's words with their tags, and the lexicon that they give.

    Each tenth of the treebank is looked up in a lexicon of the other nine, so that training meets unknown
    words and incomplete entries as often as later use will.
    """

    def __init__(self, sentences: Sequence[Sentence], tagset: Tagset, language: str) -> None:
        self.tagset = tagset
        self.language = language
        self.forms = [[word.form for word in sentence.words] for sentence in sentences]
        self.tags = [
            [tagset.find(word.upos, word.feats) for word in sentence.words] for sentence in sentences
        ]
        everything = range(len(sentences))
        counts = self._count(everything)
        once = Counter(tag for tags in counts.values() if tags.total() == 1 for tag in tags)
        open_tags = {tag for tag, count in once.items() if count >= _OPEN_SHARE * once.total()}
        self._open_tags = open_tags or set(range(len(tagset.tags)))
        self._classes: dict[tuple[int, ...], int] = {(): UNKNOWN_CLASS}
        self._choice_sets = {tuple(sorted(self._open_tags)): OPEN_CHOICES}
        self.lexicon = self._lexicon(counts)
        self._rows = []
        for part in range(_FOLDS):
            held_out = everything[part * len(sentences) // _FOLDS : (part + 1) * len(sentences) // _FOLDS]
            row = cache(self._lexicon(self._count(each for each in everything if each not in held_out)).row)
            self._rows += [row] * len(held_out)

    def state(self, sentence: int, *, lower_case: bool = False) -> State:
        """The words of a sentence, untagged."""
        forms = self.forms[sentence]
        if lower_case:
            forms = [fold(form, self.language) for form in forms]
        state = State(len(forms))
        state.append(as_cells(b"".join(map(self._rows[sentence], forms))), 0, len(forms))
        return state

    def train_tagger(self, features: str, max_bytes: float) -> ClassWeights:
        """Every third sentence loses its capitals, so that they can only ever be a hint."""
        examples = Examples(FeatureModel.read(features), [*self._choice_sets])
        for sentence, tags in enumerate(self.tags):
            state = self.state(sentence, lower_case=sentence % 3 == 2)
            for row, tag in enumerate(tags, 1):
                state.look_at(row)
                examples.add(state, state.get(row, CHOICES), tag)
                state.set_tag(row, tag, self.tagset.upos_ids[tag])
        return ClassWeights.pack(examples.fit(features, cost=1.0), max_bytes)

    def _count(self, sentences: Iterable[int]) -> dict[str, Counter[int]]:
        counts: dict[str, Counter[int]] = defaultdict(Counter)
        for sentence in sentences:
            for form, tag in zip(self.forms[sentence], self.tags[sentence], strict=True):
                counts[fold(form, self.language)][tag] += 1
        return counts

    def _lexicon(self, counts: dict[str, Counter[int]]) -> TagDictionary:
        entries = {}
        for word, tags in counts.items():
            total = tags.total()
            usual = [tag for tag, count in tags.most_common(3) if count >= _CLASS_SHARE * total]
            choices = set(tags) if total >= _WELL_KNOWN else self._open_tags.union(tags)
            entries[text_id(word)] = (
                _number(self._classes, (*usual[:1], *sorted(usual[1:]), -1 if total < 3 else -2)),
                _number(self._choice_sets, tuple(sorted(choices))),
            )
        ids = sorted(entries)
        classes, choice_sets = np.array([entries[each] for each in ids], np.uint16).reshape(-1, 2).T.copy()
        return TagDictionary(self.language, np.array(ids, np.int32), classes, choice_sets)


def _number(numbers: dict[tuple[int, ...], int], key: tuple[int, ...]) -> int:
    """Number `key` if it is new. When numbers run out, it shares that of unknown words."""
    return numbers.setdefault(key, len(numbers)) if len(numbers) < _MAX_NUMBER else numbers.get(key, 0)
