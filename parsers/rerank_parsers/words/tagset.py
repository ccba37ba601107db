"""Fine tags: a UPOS with the features that words agree in, written `NOUN|Number=Plur`."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from rerank import RerankError
from rerank_parsers.kernels.layout import MAX_CLASSES
from rerank_parsers.treebank.sentence import UNSET, Word

_AGREEMENT = {"Case", "Definite", "Gender", "Number", "Person", "Poss", "Tense", "VerbForm"}
_USUAL_TAGS = 150
_WORDS_PER_RAREST_TAG = 20_000
_IMPLIED = re.compile(r"(?:^|\|)(Gender|Number)\[(?:ctxt|lex)\]=(?!Unknown)(\w+)")


class Tagset:
    """Numbers the tags, and their UPOS."""

    def __init__(self, tags: Sequence[str]) -> None:
        self.tags = tuple(tags)
        self.upos = tuple(tag.partition("|")[0] for tag in tags)
        self.feats = tuple(tag.partition("|")[2] or UNSET for tag in tags)
        self.upos_ids = [*map([*dict.fromkeys(self.upos)].index, self.upos)]
        self.find = lru_cache(maxsize=4096)(self._find)

    @classmethod
    def learn(cls, words: Iterable[Word]) -> "Tagset":
        """The commonest tags, in that order, and at least one for each UPOS."""
        counts = Counter("|".join([word.upos, *_agreement(word.feats)]) for word in words)
        rarest = counts.total() / _WORDS_PER_RAREST_TAG
        tags = []
        covered = set()
        for rank, (tag, count) in enumerate(counts.most_common()):
            upos = tag.partition("|")[0]
            if upos not in covered or (rank < _USUAL_TAGS and count >= rarest):
                tags.append(tag)
                covered.add(upos)
        if len(tags) > MAX_CLASSES:
            raise RerankError(
                f"The treebank has {len(covered)} parts of speech. Put coarser tags in column 4."
            )
        return cls(tags)

    def _find(self, upos: str, feats: str) -> int:
        """The tag of this UPOS that differs in the fewest features, or -1 if the UPOS is unknown."""
        wanted = set(_agreement(feats))
        tags = (tag for tag, its_upos in enumerate(self.upos) if its_upos == upos)
        return min(tags, key=lambda tag: len(wanted ^ set(_agreement(self.feats[tag]))), default=-1)


def with_implied_features(word: Word) -> Word:
    """The word with the gender and number that MISC gives as `Number[ctxt]` or `Gender[lex]`.

    Treebanks of speech put there what is written but not heard, such as the plural of most French nouns.
    """
    implied = _IMPLIED.findall(word.misc) if word.upos in ("NOUN", "VERB", "ADJ") else ()
    features = {f"{name}={value}" for name, value in implied if f"{name}=" not in word.feats}
    return (
        word._replace(feats="|".join(sorted(features.union(word.feats.split("|")) - {UNSET})))
        if features
        else word
    )


def _agreement(feats: str) -> list[str]:
    """CoNLL-X features have no names to choose by, so all of them are kept."""
    features = set(feats.split("|")) - {UNSET}
    return sorted(each for each in features if "=" not in each or each.partition("=")[0] in _AGREEMENT)
