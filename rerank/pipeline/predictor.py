"""From the text before the cursor to the top suggestions."""

import functools
import gc
import warnings
from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import TYPE_CHECKING, Any, SupportsIndex

from rerank.contract.context import Context
from rerank.contract.profile import Forgotten
from rerank.contract.suggestion import Suggestion
from rerank.contract.surroundings import Surroundings
from rerank.errors import RerankError, RerankWarning
from rerank.model.manifest import Weights
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.proofreader import Misspelling, Proofreader
from rerank.pipeline.ranking import Ranker
from rerank.pipeline.reading import ContextReader
from rerank.text.spacing import rest_of_word
from rerank.text.tokens import word_being_typed

if TYPE_CHECKING:
    from rerank.pipeline.letters import NextLetters


class Predictor:
    """Suggests, corrects and learns. Threads can share one, and only its profile changes a result."""

    def __init__(self, assembly: Assembly, may_add_learner: bool = False) -> None:
        """With `may_add_learner`, a model with no personal plugin gets the default one once there is a profile."""
        self._assembly, self._host = assembly, (host := assembly.host)
        self.language, self.layout, self.profile = host.language, host.layout, host.profile
        self._reader = ContextReader(host.tokeniser)
        kinds = {host.manifest.component(name).kind for name in host.manifest.weights["keyboard"]}
        personal = any(entry.personal and entry.name in kinds for entry in host.registry.entries)
        learners = host.registry.defaults(attrgetter("personal")) if may_add_learner and not personal else {}
        self.offers_learned = personal or bool(learners)
        self._assemble(learners if self.profile.path else {})
        self._waiting_learners = {} if self.profile.path else learners

    def suggest(
        self,
        text: str,
        k: int = 5,
        *,
        keys: str | None = None,
        completions: bool = True,
        after: str = "",
        repeats: bool = True,
        conversation: Iterable[str] | None = None,
        extra: Mapping[str, Any] | None = None,
    ) -> list[Suggestion]:
        """The `k` best words, best first, for the cursor at the end of `text`.

        `keys` are keypad digits pressed since. With `completions=False`, only words of just the length
        typed are offered. `after` is the text beyond the cursor, which informs the choice. It is kept,
        but for the rest of a word that the cursor stands in.
        With `repeats=False`, words are left out that such a call offered earlier in this word.
        `conversation` is the earlier turns, oldest first, and `extra` the host's own JSON values, for scorers.
        """
        _require_text(text, after)
        _require_count(k)
        if keys is not None:
            self.layout.check(keys)
        self._catch_up()
        rest = self._rest_of_word(text, after) if after else ""
        after = after[len(rest) :]
        around = Surroundings.of(conversation, extra)
        context = self._reader.read(text, keys or "", completions, after, around)
        ranker = self._rankers["keyboard" if keys is None else "keypad"]
        passed: set[str] = set()
        if completions and not repeats:
            for earlier in self._reader.earlier_in_word(text, keys or "", after, around):
                offered = _suggest(ranker, earlier, k, passed)
                passed.update(self.language.fold(suggestion.word) for suggestion in offered)
        suggestions = _suggest(ranker, context, k, passed)
        for suggestion in suggestions if rest else ():
            suggestion.end += len(rest)
        return suggestions

    def next_letters(
        self, text: str, *, conversation: Iterable[str] | None = None, extra: Mapping[str, Any] | None = None
    ) -> dict[str, float]:
        """The probability of each lower-case letter coming next, likeliest first. A space ends the word."""
        _require_text(text)
        self._catch_up()
        context, ranker = (
            self._reader.read(text, around=Surroundings.of(conversation, extra)),
            self._rankers["keyboard"],
        )
        candidates = ranker.propose(context, ranker.length)
        shares = ranker.odds(context, candidates)
        return self._letters.after(context, dict(zip(candidates.keys, shares, strict=True)))

    def correct(
        self,
        word: str,
        context: str = "",
        k: int = 5,
        *,
        after: str = "",
        conversation: Iterable[str] | None = None,
        extra: Mapping[str, Any] | None = None,
    ) -> list[Suggestion]:
        """The `k` likeliest words to have been meant, best first. A word that is right is among them itself.

        `context` is the text before the word, and spans index `context + word`. `after` is the text beyond it.
        """
        _require_text(word, context, after)
        _require_count(k)
        self._catch_up()
        return self._proofreader.correct(word, context, k, after, Surroundings.of(conversation, extra))

    def check(
        self,
        text: str,
        k: int = 5,
        *,
        conversation: Iterable[str] | None = None,
        extra: Mapping[str, Any] | None = None,
    ) -> list[Misspelling]:
        """The misspelt words of a text, in order, each with up to `k` corrections. Nothing is changed."""
        _require_text(text)
        _require_count(k)
        self._catch_up()
        return self._proofreader.check(text, k, Surroundings.of(conversation, extra))

    def learn(self, text: str) -> None:
        """Remember the words and phrases of a finished text. They are on the disk when this returns."""
        self.profile.learn(text)
        if not (self.offers_learned or self.profile.path):
            message = (
                "What is learned will not be suggested: scorers= has no personal plugin. Use add_scorers=."
            )
            warnings.warn(message, RerankWarning, stacklevel=2)

    def unlearn(self, text: str) -> bool:
        """Take back one `learn` of this text. False, with no change, if it was evidently never learned."""
        return self.profile.unlearn(text)

    def forget(self, word: str) -> Forgotten:
        """Remove all that was learned of a word or phrase. The model may still offer it: `block` stops that."""
        return self.profile.forget(word)

    def block(self, word: str) -> None:
        """Never offer this word, alone or in a phrase."""
        self.profile.block(word)

    def allow(self, word: str) -> None:
        """Undo a block, and let this word through the filters."""
        self.profile.allow(word)

    def warm_up(self) -> None:
        """Make all that some keystroke would have to wait for. `load` does, unless it is told to be `lazy`."""
        self._assembly.warm_up()
        _ = self._letters
        _collect_what_is_due()

    @functools.cached_property
    def _letters(self) -> "NextLetters":
        from rerank.pipeline.letters import NextLetters

        return NextLetters(self._host)

    def _rest_of_word(self, text: str, after: str) -> str:
        """The letters after the cursor, unless they are another word, as in `goo|morning`."""
        typed, rest = word_being_typed(text), rest_of_word(after)
        if not (typed and rest) or self._knows(typed + rest):
            return typed and rest
        is_name = rest[0].isupper() and not (typed + rest).isupper()
        return "" if is_name or self._knows(rest) else rest

    def _knows(self, word: str) -> bool:
        key = self.language.fold(word)
        return bool(self._host.vocabulary.id_of(key) or self.profile.word(key))

    def _assemble(self, learners: Weights) -> None:
        weights = self._host.manifest.weights
        self._rankers = {mode: self._assembly.ranker(weights[mode] | learners) for mode in weights}
        self._proofreader = Proofreader(self._assembly, self._reader, self._rankers["keyboard"])

    def _catch_up(self) -> None:
        choices = self.profile.refresh()
        if (learners := self._waiting_learners) and (
            choices.shortcuts or choices.allowed or self.profile.words()
        ):
            self._assemble(learners)
            self._waiting_learners = {}


def _collect_what_is_due() -> None:
    """Have the garbage collector walk what loading made, which it would soon do in the middle of a keystroke.

    A process's first full collection follows shortly on its imports. Later ones are rare, and cost more.
    """
    if gc.isenabled():
        gc.collect(1 if gc.get_stats()[-1]["collections"] else 2)


def _suggest(ranker: Ranker, context: Context, k: int, passed: set[str]) -> list[Suggestion]:
    if passed and context.keys:  # On a keypad, a word that is spelled out can be had in no other way.
        pressed = len(context.prefix) + len(context.keys)
        passed = {key for key in passed if len(key.replace("'", "")) > pressed}
    return ranker.rank(context, ranker.shortlist(context, k, passed), k)


def _require_text(*texts: str) -> None:
    for text in texts:
        if not isinstance(text, str):
            raise RerankError("The text must be a str. Decode it first.")


def _require_count(k: int) -> None:
    if not (type(k) is int or isinstance(k, SupportsIndex)) or k < 0:
        raise RerankError(f"k is {k!r}. Ask for a whole number of suggestions, 0 or more.")
