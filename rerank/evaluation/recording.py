"""A text's candidate lists and each scorer's column over them, kept so that any weights can be tried quickly."""

import functools
import itertools
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from rerank.contract.candidates import Candidates, Proposal
from rerank.contract.context import Context
from rerank.contract.host import Host
from rerank.contract.surroundings import Surroundings
from rerank.evaluation.typist import Trace, Typist
from rerank.model.arrays import Array
from rerank.pipeline.mix import Mix
from rerank.pipeline.ranking import Ranker, best_first, raise_to_third
from rerank.pipeline.reading import ContextReader
from rerank.pipeline.stage import Stage
from rerank.progress import show_progress

_OF_WORDS = ("line", "length", "in_vocabulary")
_OF_LISTS = ("word", "pressed", "wanted", "cased", "size")


class Column(NamedTuple):
    shares: Array
    """Each candidate's share of the score from one scorer, at a weight of 1."""
    promoted: Array
    """[promotion]: a list, and an index in it."""


@dataclass(frozen=True)
class Recording:
    """The shortlists in which the typist could find the wanted word, end to end.

    `showable` is 0 for a hidden candidate, and otherwise numbers its key within its list, as `wanted` does.
    """

    typist: Typist
    lines: Sequence[str]
    arrays: dict[str, Array]
    spelt_out: dict[str, Any]
    """By number, the words, keys and proposals of the lists that ids alone do not describe."""

    @classmethod
    def of(cls, ranker: Ranker, typist: Typist, lines: Sequence[str]) -> Self:
        found: dict[str, array[int]] = defaultdict(lambda: array("i"))
        spelt_out, vocabulary, reader = {}, ranker.host.vocabulary, ContextReader(ranker.host.tokeniser)
        for number, word in enumerate(
            show_progress(list(typist.words(lines, ranker.host)), "Listing candidates")
        ):
            for name, value in zip(
                _OF_WORDS, (word.line, word.length, vocabulary.id_of(word.key) > 0), strict=True
            ):
                found[name].append(value)
            for text, keys, completions, pressed in word.keystrokes:
                context = reader.read(
                    text, keys or "", completions, around=Surroundings(word.conversation or ())
                )
                candidates, showable = ranker.shortlist(context, typist.k)
                if word.key not in showable:
                    continue
                if (
                    candidates.proposals
                    or candidates.words != Candidates.from_ids(candidates.ids, vocabulary).words
                ):
                    spelt_out[str(len(found["word"]))] = (
                        candidates.words,
                        candidates.keys,
                        dict(candidates.proposals),
                    )
                numbers = dict(zip(showable[::-1], range(len(showable), 0, -1), strict=True)) | {"": 0}
                shown = ranker.presenter(context).present(candidates, showable.index(word.key))[0]
                cased = shown == word.spelling
                for name, value in zip(
                    _OF_LISTS, (number, pressed, numbers[word.key], cased, len(showable)), strict=True
                ):
                    found[name].append(value)
                found["ids"].extend(candidates.ids)
                found["showable"].extend(map(numbers.__getitem__, showable))
                if typist.mode == "keyboard" and cased and len(candidates) <= typist.k:
                    break  # It is picked here at the latest, whatever the scorers say.
        names = (*_OF_WORDS, *_OF_LISTS, "ids", "showable")
        return cls(typist, lines, {name: np.array(found[name], np.int32) for name in names}, spelt_out)

    @functools.cached_property
    def starts(self) -> list[int]:
        """Where each list's candidates start, and where the last one's end."""
        return [0, *itertools.accumulate(self.arrays["size"].tolist())]

    def columns(self, host: Host, scorers: Sequence[tuple[Stage, Mix]]) -> list[Column]:
        """Score every list that offers a choice. The scorers go through them together, and so share a parse."""
        shares = np.zeros((len(scorers), self.starts[-1]))
        promoted: list[list[tuple[int, int]]] = [[] for _ in scorers]
        for number, context, candidates in self._replay(host):
            for (stage, mix), row, promotions in zip(scorers, shares, promoted, strict=True):
                if scores := stage.score(context, candidates):
                    row[self.starts[number] : self.starts[number + 1]] = mix(scores, 1.0)
                    promotions += [(number, at) for at in stage.promote(context, candidates)]
        return [
            Column(row, np.array(each, np.int32).reshape(-1, 2))
            for row, each in zip(shares, promoted, strict=True)
        ]

    def columns_of(self, ranker: Ranker) -> dict[str, Column]:
        """By name, the column of each of a ranker's scorers that has any weight."""
        scorers = {stage.name: (stage, ranker.mix) for stage, weight in ranker.stages if weight}
        return dict(zip(scorers, self.columns(ranker.host, list(scorers.values())), strict=True))

    def trace(self, columns: Mapping[str, Column], weights: Mapping[str, float]) -> Trace:
        """Rank each list again at these weights, by the functions that `suggest` uses."""
        sums = np.zeros(self.starts[-1])
        promotions: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for name in filter(weights.get, weights):
            sums += columns[name].shares * weights[name]
            for number, at in columns[name].promoted.tolist():
                promotions[number][name].append(at)
        trace = Trace(self.arrays["length"].tolist())
        lists = zip(*(self.arrays[name].tolist() for name in _OF_LISTS), self.starts, strict=False)
        for number, (word, pressed, wanted, cased, size, start) in enumerate(lists):
            place = 0
            if size > 1:
                totals, showable = (
                    each[start : start + size].tolist() for each in (sums, self.arrays["showable"])
                )
                for promoted in promotions[number].values() if number in promotions else ():
                    raise_to_third(promoted, totals)
                place = next(
                    place for place, at in enumerate(best_first(totals, showable)) if showable[at] == wanted
                )
            trace.sightings.append((word, pressed, place, cased))
        return trace

    def _replay(self, host: Host) -> Iterator[tuple[int, Context, Candidates]]:
        arrays, reader = self.arrays, ContextReader(host.tokeniser)
        words = list(self.typist.words(self.lines, host))
        for number in show_progress(np.flatnonzero(arrays["size"] > 1).tolist(), "Scoring lists"):
            word = words[arrays["word"][number]]
            keystrokes, around = word.keystrokes, Surroundings(word.conversation or ())
            text, keys, completions, _ = keystrokes[arrays["pressed"][number] - keystrokes[0].pressed]
            ids = arrays["ids"][self.starts[number] : self.starts[number + 1]].tolist()
            candidates = Candidates.from_ids(ids, host.vocabulary)
            if spelt_out := self.spelt_out.get(str(number)):
                proposals = {key: Proposal(*fields) for key, fields in spelt_out[2].items()}
                candidates = Candidates(tuple(spelt_out[0]), tuple(spelt_out[1]), candidates.ids, proposals)
            yield number, reader.read(text, keys or "", completions, around=around), candidates
