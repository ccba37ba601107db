"""From the text before the cursor to the top suggestions."""

import functools
import gc
import warnings
from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from rerank.contract.candidates import Candidates
from rerank.contract.context import Context
from rerank.contract.profile import Forgotten
from rerank.contract.suggestion import Letters, Suggestion, Suggestions
from rerank.contract.surroundings import Surroundings
from rerank.errors import RerankWarning
from rerank.model.manifest import InputMode, Weights
from rerank.pipeline.arguments import deadline_after, require_count, require_text
from rerank.pipeline.assembly import Assembly
from rerank.pipeline.proofreader import Misspelling, Proofreader
from rerank.pipeline.ranking import Ranker
from rerank.pipeline.reading import ContextReader
from rerank.text.spacing import rest_of_word
from rerank.text.tokens import word_being_typed

if TYPE_CHECKING:
    from rerank.pipeline.background import Background
    from rerank.pipeline.letters import NextLetters


class Predictor:
    """Suggests, corrects and learns. Threads can share one, and only its profile changes a result."""

    def __init__(
        self,
        assembly: Assembly,
        may_add_learner: bool = False,
        stored: Mapping[InputMode, Weights] | None = None,
    ) -> None:
        """With `may_add_learner`, a model with no personal plugin gets the default one once there is a profile.

        `stored` is the folder's own weights, if the caller has changed the manifest's.
        """
        self._assembly, self._host = assembly, (host := assembly.host)
        self.language, self.layout, self.profile = host.language, host.layout, host.profile
        self._reader = ContextReader(host.tokeniser)
        self._stored = [
            stored or host.manifest.weights,
            *(each.manifest.weights for each in host.model.lineage[1:]),
        ]
        self._has_workers = False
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
        time_limit: float | None = None,
    ) -> Suggestions:
        """The `k` best words, best first, for the cursor at the end of `text`.

        `keys` are keypad digits pressed since. With `completions=False`, only words of just the length
        typed are offered. `after` is the text beyond the cursor, which informs the choice. It is kept,
        but for the rest of a word that the cursor stands in.
        With `repeats=False`, words are left out that such a call offered earlier in this word.
        `conversation` is the earlier turns, oldest first, and `extra` the host's own JSON values, for scorers.
        A scorer that is not done within `time_limit` seconds is left out, and named in the result's `late`.
        It works on in the background, and the same call made again picks that up.
        """
        deadline = None if time_limit is None else deadline_after(time_limit)
        require_text(text, after)
        require_count(k)
        if keys is not None:
            self.layout.check(keys)
        self._catch_up()
        rest = self._rest_of_word(text, after) if after else ""
        after = after[len(rest) :]
        around = Surroundings.of(conversation, extra)
        context = self._reader.read(text, keys or "", completions, after, around)
        mode: InputMode = "keyboard" if keys is None else "keypad"
        passed: set[str] = set()
        late: tuple[str, ...] = ()
        if completions and not repeats:
            for earlier in self._reader.earlier_in_word(text, keys or "", after, around):
                offered = self._suggest(mode, earlier, k, passed, deadline)
                late += offered.late
                passed.update(self.language.fold(suggestion.word) for suggestion in offered)
        suggestions = self._suggest(mode, context, k, passed, deadline)
        if late:
            suggestions.late = tuple(dict.fromkeys(late + suggestions.late))
        for suggestion in suggestions if rest else ():
            suggestion.end += len(rest)
        return suggestions

    def next_letters(
        self,
        text: str,
        *,
        conversation: Iterable[str] | None = None,
        extra: Mapping[str, Any] | None = None,
        time_limit: float | None = None,
    ) -> Letters:
        """The probability of each lower-case letter coming next, likeliest first. A space ends the word."""
        deadline = None if time_limit is None else deadline_after(time_limit)
        require_text(text)
        self._catch_up()
        context = self._reader.read(text, around=Surroundings.of(conversation, extra))
        ranker = self._rankers["keyboard"]
        candidates = ranker.propose(context, ranker.length)
        ranker, late = self._in_time("keyboard", context, candidates, deadline)
        shares = dict(zip(candidates.keys, ranker.odds(context, candidates), strict=True))
        letters = Letters(self._letters.after(context, shares))
        letters.late = late
        return letters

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
        require_text(word, context, after)
        require_count(k)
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
        require_text(text)
        require_count(k)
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

    def close(self) -> None:
        """Wait for any scorer that is working in the background, and let go of the profile's file.

        Nothing is lost without this, and the predictor can still be used.
        """
        if self._has_workers:
            self._background.stop()
        self.profile.close()

    def _suggest(
        self, mode: InputMode, context: Context, k: int, passed: set[str], deadline: float | None
    ) -> Suggestions:
        if not k:
            return Suggestions()
        if passed and context.keys:  # On a keypad, a word that is spelled out can be had in no other way.
            pressed = len(context.prefix) + len(context.keys)
            passed = {key for key in passed if len(key.replace("'", "")) > pressed}
        shortlist = self._rankers[mode].shortlist(context, k, passed)
        ranker, late = self._in_time(mode, context, shortlist.candidates, deadline)
        suggestions = Suggestions(ranker.rank(context, shortlist, k))
        if late:
            suggestions.late = late
        return suggestions

    def _in_time(
        self, mode: InputMode, context: Context, candidates: Candidates, deadline: float | None
    ) -> tuple[Ranker, tuple[str, ...]]:
        """The ranker for a list, and the scorers that it lacks. No thread starts until a call has a deadline."""
        if (deadline is None and not self._has_workers) or not candidates.words:
            return self._rankers[mode], ()
        self._has_workers = True
        stored = [weights[mode] for weights in self._stored]
        return self._background.in_time(self._rankers[mode], stored, context, candidates, deadline)

    @functools.cached_property
    def _background(self) -> "Background":
        from rerank.pipeline.background import Background

        return Background()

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
