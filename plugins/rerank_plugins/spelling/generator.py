"""The plugin itself. Loading only maps its file: `warm_up` imports and makes the rest, or else the first need."""

import functools
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from msgspec import Meta

import rerank

if TYPE_CHECKING:
    from rerank_plugins.spelling.building.builder import Builder
    from rerank_plugins.spelling.habits import Habits
    from rerank_plugins.spelling.knowledge import Knowledge
    from rerank_plugins.spelling.offers import Offer, Offers
    from rerank_plugins.spelling.paper.method import PaperMethod
    from rerank_plugins.spelling.speller import Speller
    from rerank_plugins.spelling.varieties import Varieties

Method = Annotated[Literal["channel", "paper", "paper-1", "paper-2", "paper-3"], Meta()]
Paths = Annotated[Sequence[str] | str, Meta()]

_SHORTEST_BEGINNING = 3
"""With fewer letters typed, nearly every word is one typo away."""
_IN_ADDRESS = re.compile(r"(?:[@\\_#]|\w\.|/\S*/)")
_WITH_STRAY_DIGIT = re.compile(r"(?<!\w)[^\W\d_]*\d[^\W\d_]+$")
_WITH_HYPHEN = re.compile(r"(?:[^\W\d_]+-)+[^\W\d_]*$")
_MOST_KEYS = 64


class Spelling:
    """Finds misspelt words, and proposes words that a typo has kept from matching."""

    file_suffix = ".safetensors"
    file_optional = True

    def __init__(
        self,
        host: rerank.Host,
        method: Method = "channel",
        dictionaries: Paths = (),
        lexicons: Paths = (),
        pairs: Paths = (),
        except_pairs: Paths = (),
        rare_words: bool = False,
        varieties: Paths = (),
        vetted: bool = False,
    ) -> None:
        self._host = host
        self._method = method
        self._rare_words, self._vetted = rare_words, vetted
        self._files = [
            [names] if isinstance(names, str) else names
            for names in (dictionaries, lexicons, pairs, except_pairs, varieties)
        ]
        self._knowledge: Knowledge | None = None
        self._file = Path()
        self._latest: tuple[rerank.Context | None, dict[str, Offer]] = None, {}

    def train(self, corpus: rerank.Corpus) -> None:
        from rerank_plugins.spelling.paper.trigrams import counted_trigrams
        from rerank_plugins.spelling.training.knowledge import Files, learn

        files = Files(*([corpus.locate(name) for name in names] for names in self._files))
        self._knowledge = learn(self._host, corpus, files, self._rare_words)
        if self._method != "channel":
            self._knowledge[0].update(counted_trigrams(corpus))

    def save(self, path: Path) -> None:
        assert self._knowledge
        rerank.save_arrays(path, *self._knowledge)

    def load(self, path: Path) -> None:
        self._knowledge, self._file = rerank.load_arrays(path), path

    def warm_up(self) -> None:
        _ = self._varieties, self._speller.lexicon.common
        if self._method == "channel":
            _ = self._offers, self._speller.own, self._speller.hyphenated.keyed_lines
            if self._builder:
                self._builder.warm_up()
        else:
            _ = self._paper

    def accepts(self, word: str, sentence_start: bool) -> bool:
        if self._method != "channel":
            return self._paper.accepts(word)
        return self._speller.accepts(word, sentence_start)

    def generate(self, context: rerank.Context, limit: int) -> rerank.Candidates:
        proposals = {key: offer.proposal for key, offer in self._offers_at(context).items()}
        words = [proposal.word for proposal in proposals.values()]
        words += self._varieties.favoured(context) if self._varieties else ()
        return rerank.Candidates(tuple(words), proposals=proposals)

    def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[float]:
        """The chance of this typing if the word was meant, times a rare word's share of all unknown words.

        What another generator proposed first fits the typing, and gets 1 unless a mark in it was left out.
        """
        offers, proposals = self._offers_at(context), candidates.proposals
        lifts = [1.0] * len(candidates)
        if context.prefix and not context.finished and self._habits.weighs_marks:
            lifts = [
                1.0 if key in proposals else self._habits.chance_of(context.prefix, key)
                for key in candidates.keys
            ]
        for at, key in enumerate(candidates.keys) if offers else ():
            if (offer := offers.get(key)) and proposals.get(key) == offer.proposal:
                lifts[at] = offer.lift
        if self._varieties:
            self._varieties.rescale(context, candidates, lifts)
        return lifts

    def _offers_at(self, context: rerank.Context) -> "dict[str, Offer]":
        """What there is to propose, worked out once for `generate` and `score`."""
        latest, offers = self._latest
        if latest is not context:
            offers = self._find_offers(context)
            self._latest = context, offers
        return offers

    def _find_offers(self, context: rerank.Context) -> "dict[str, Offer]":
        if self._method != "channel":
            return self._paper.offers(context) if context.finished else {}
        if context.finished:
            built = self._builder.corrections(context, self._offers.for_word) if self._builder else {}
            return built | self._offers.for_word(context)
        offers = self._listed_offers(context)
        pressed = len(context.prefix) + len(context.keys)
        if 0 < pressed <= _MOST_KEYS and self._builder and not _IN_ADDRESS.search(_last_run(context)):
            return self._builder.offers(context) | offers
        return offers

    def _listed_offers(self, context: rerank.Context) -> "dict[str, Offer]":
        if context.keys:
            pressed = len(context.prefix) + len(context.keys)
            return self._offers.for_keys(context) if _SHORTEST_BEGINNING <= pressed <= _MOST_KEYS else {}
        if not context.completions or not (context.typed or context.text.endswith("-")):
            return {}
        typed, run = context.typed, _last_run(context)
        if run != typed:
            if _IN_ADDRESS.search(run):
                return {}
            typed = longer[0] if (longer := _WITH_STRAY_DIGIT.search(run)) else typed
        enough = _SHORTEST_BEGINNING + (typed != context.typed)
        offers = self._offers.for_beginning(context, typed) if len(typed) >= enough else {}
        if "-" in run and (begun := _WITH_HYPHEN.search(run)):
            offers = {key: offer for key, offer in offers.items() if "-" not in key}
            offers |= self._offers.after_hyphen(begun[0])
        return offers

    @functools.cached_property
    def _habits(self) -> "Habits":
        from rerank_plugins.spelling.habits import habits_of

        return habits_of(self._host.language.code)

    @functools.cached_property
    def _varieties(self) -> "Varieties | None":
        if not (self._knowledge and "variants" in self._knowledge[0]):
            return None
        from rerank_plugins.spelling.varieties import Varieties

        return Varieties(self._host, self._knowledge[0]["variants"].tobytes().decode().splitlines())

    @functools.cached_property
    def _speller(self) -> "Speller":
        from rerank_plugins.spelling.speller import Speller

        try:
            if self._vetted and self._knowledge:
                self._knowledge[0]["slips"] = self._knowledge[0]["slips"][:0]
            return Speller(self._host, self._knowledge)
        except (LookupError, ValueError, TypeError) as error:
            raise rerank.DamagedFileError(self._file) from error

    @functools.cached_property
    def _offers(self) -> "Offers":
        from rerank_plugins.spelling.offers import Offers

        return Offers(self._host, self._speller)

    @functools.cached_property
    def _builder(self) -> "Builder | None":
        if not (self._host.language.elisions or self._habits.compounds):
            return None
        from rerank_plugins.spelling.building.builder import Builder

        return Builder(self._host, self._speller, self._host.component("offensive"))

    @functools.cached_property
    def _paper(self) -> "PaperMethod":
        from rerank_plugins.spelling.paper.method import PaperMethod

        return PaperMethod(
            self._host, self._speller, self._method, self._knowledge[0] if self._knowledge else {}
        )


def _last_run(context: rerank.Context) -> str:
    """What stands between the last space and the cursor."""
    return context.text[-100:].rsplit(None, 1)[-1] if context.text[-1:].strip() else ""
