"""What a tagged corpus says of each word."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from rerank_plugins.vocabulary.tagged import Tagged
from rerank_plugins.vocabulary.words import WORD, WordClass, key_of, standard


class CorpusWords:
    """Counts by key. A word's class is the one that it has most often; in a tie, the first of `WordClass`."""

    def __init__(self, tokens: Iterable[Tagged]) -> None:
        self.counts: Counter[str] = Counter()
        self.verb_forms: dict[str, set[str]] = defaultdict(set)
        """By lemma, if the corpus has lemmas."""
        self._uses: dict[str, Counter[WordClass]] = defaultdict(Counter)
        self._spellings: dict[str, Counter[str]] = defaultdict(Counter)
        for (written, word_class, lemma, shows_spelling), count in Counter(tokens).items():
            form = standard(written).removesuffix(".")
            if word_class is None or not WORD.fullmatch(form):
                continue
            key = key_of(form)
            self.counts[key] += count
            self._uses[key][word_class] += count
            if shows_spelling:
                self._spellings[key][form] += count
            if word_class is WordClass.VERB and lemma:
                self.verb_forms[key_of(standard(lemma))].add(key)
        self.classes = {key: max(WordClass, key=uses.__getitem__) for key, uses in self._uses.items()}

    def of_class(self, word_class: WordClass) -> list[str]:
        return [key for key, its_class in self.classes.items() if its_class is word_class]

    def share_as(self, key: str, word_class: WordClass) -> float:
        """The share of a word's uses that are in a class; 1 for a word that the corpus lacks."""
        return self._uses[key][word_class] / self.counts[key] if key in self.counts else 1.0

    def spelling(self, key: str) -> str:
        """A word's spelling. One that is no name keeps a capital only if it nearly always has one."""
        spellings = self._spellings.get(key, Counter())
        commonest = max(spellings, key=spellings.__getitem__, default=None)
        if self.classes.get(key) is WordClass.NAME:
            return commonest or key.capitalize()
        return commonest if commonest and spellings[commonest] > 4 * spellings[key] + 1 else key
