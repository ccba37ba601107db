"""The `syntax` resource: the model's tagger and parser, following one sentence for every scorer that asks."""

import functools
import itertools
import warnings
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import rerank
from rerank_parsers import Prefix, Sentence, Syntax, annotate_with_stanza, read_treebank
from rerank_plugins.linguistic.annotation.situation import TAGS_REMEMBERED, Situation

PARSER_FILE = "syntax.safetensors"

_STACK_ITEMS, _HEADLESS_ITEMS = 3, 2
_FEWEST_WORDS, _LEAST_OVERLAP = 200, 0.12


class Progress(NamedTuple):
    """A sentence so far."""

    prefix: Prefix
    situation: Situation

    def __hash__(self) -> int:
        return id(self.prefix)  # Each has its own, and hashing the situation is slow.


class Parser:
    """The tagger, lemmatiser and dependency parser that the scorers share."""

    file_suffix = ".safetensors"

    def __init__(
        self,
        host: rerank.Host,
        treebank: Sequence[str] | str = (),
        stanza: dict[str, Any] | None = None,
        stanza_sentences: int = 20_000,
        megabytes: float = 3.2,
        beam: int = 4,
        file: str | None = None,
    ) -> None:
        self._host = host
        self._treebank = [treebank] if isinstance(treebank, str) else treebank
        self._stanza = stanza
        self._stanza_sentences = stanza_sentences
        self._max_bytes = int(megabytes * 1e6)
        self._beam = beam
        self._trained = file
        # Each scorer advances in turn from the same state, and only the first has to parse.
        self.advance = functools.lru_cache(1024)(self._advance)
        self.id_of = functools.lru_cache(1024)(self._find_id)

    def train(self, corpus: rerank.Corpus) -> None:
        language = self._host.language.code
        if self._trained:
            self.load(corpus.locate(self._trained))
            return
        if self._treebank or self._stanza is not None:
            self._use(Syntax.train(self._trees(corpus), language, max_bytes=self._max_bytes))
            return
        try:
            shipped = rerank.find_model(language) / PARSER_FILE
        except rerank.RerankError:
            shipped = Path()
        # A relative path is a folder that merely has the language's name.
        if not (shipped.is_absolute() and shipped.exists()):
            raise rerank.CannotTrainError(
                f"No parser ships for {language!r}. Pass --treebank FILE, or --stanza to rerank train."
            )
        self.load(shipped)

    def save(self, path: Path) -> None:
        self.syntax.save(path)
        self.file = path

    def load(self, path: Path) -> None:
        self._use(Syntax.load(path))

    @staticmethod
    def agreement_pairs(treebank: Path, language: str) -> list[tuple[str, str, str, str]]:
        """What `rerank evaluate --agreement` makes of a treebank."""
        from rerank_plugins.linguistic.agreement.pairs import pairs_from

        return list(pairs_from(list(read_treebank(treebank, language=language))))

    def _use(self, syntax: Syntax) -> None:
        self.syntax = syntax
        no_tags, no_items = (-1,) * TAGS_REMEMBERED, (-1,) * (_STACK_ITEMS + _HEADLESS_ITEMS)
        self.start = Progress(
            syntax.start(self._beam), Situation(no_tags, no_tags, no_items, no_items, no_items)
        )

    def _trees(self, corpus: rerank.Corpus) -> list[Sentence]:
        language = self._host.language.code
        files = map(corpus.locate, self._treebank)
        trees = [tree for file in files for tree in read_treebank(file, language=language)]
        self._check_language(trees)
        if self._stanza is not None:
            step = 1 + sum(1 for _ in corpus.sentences()) // self._stanza_sentences
            sentences = itertools.islice(corpus.sentences(), 0, None, step)
            lines = (" ".join(token.text for token in sentence) for sentence in sentences)
            trees += annotate_with_stanza(lines, language, **self._stanza)
        return trees

    def _check_language(self, trees: Sequence[Sentence]) -> None:
        """Warn if the treebank's word frequencies hardly overlap with the text's, when both are large enough."""
        vocabulary, fold = self._host.vocabulary, self._host.language.fold
        counts = Counter(fold(word.form) for tree in trees for word in tree.words if word.form.isalpha())
        if min(len(counts), len(vocabulary)) < _FEWEST_WORDS:
            return
        total, frequencies = counts.total(), self._host.ngram.frequencies()
        known = [(count, word) for key, count in counts.items() if (word := vocabulary.id_of(key))]
        of_words = frequencies[vocabulary.first_word :].sum()
        if sum(min(count / total, frequencies[word] / of_words) for count, word in known) < _LEAST_OVERLAP:
            message = (
                f"{', '.join(self._treebank)} shares few words with the text, and may be in another language. "
                "Check the treebank."
            )
            warnings.warn(message, rerank.RerankWarning, stacklevel=2)

    def _advance(self, progress: Progress, token: rerank.Token) -> Progress:
        prefix = self.syntax.advance(progress.prefix, token.text)
        items: list[tuple[int, int, int]] = []
        for found, room in ((prefix.stack, _STACK_ITEMS), (prefix.headless, _HEADLESS_ITEMS)):
            items += [(self.id_of(item.word), item.tag, item.label) for item in found]
            items += [(-1, -1, -1)] * (room - len(found))
        before = progress.situation
        tags = (prefix.tags[0], *before.tags[:-1]), (prefix.tags[-1], *before.last_part_tags[:-1])
        return Progress(prefix, Situation(*tags, *zip(*items, strict=True)))

    def _find_id(self, text: str) -> int:
        """The vocabulary id of one token's text."""
        tokens = self._host.tokeniser.tokens(text)
        return self._host.vocabulary.id_of(tokens[0].key) if tokens else 0


class FollowsParser:
    """Gives a scorer the sentence's `Progress` as its state."""

    def __init__(self, host: rerank.Host) -> None:
        self.parser = host.component("syntax", Parser)

    def start(self, previous: tuple[rerank.Token, ...]) -> Progress:
        return self.parser.start

    def advance(self, state: Progress, token: rerank.Token) -> Progress:
        return self.parser.advance(state, token)
