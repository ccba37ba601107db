"""The compact recipe against the paper's formulas, written out with dictionaries."""

import math
from collections import Counter

import numpy as np
import pytest

import rerank
from rerank.ngram.table import Table
from rerank.text.language import language_for
from rerank.text.vocabulary import Vocabulary
from rerank.training.ngrams import shards
from rerank.training.ngrams.unpruned import cut

EVERY_WORD = {"min_count": 1}


def opened(folder):
    vocabulary = Vocabulary.load(folder / "vocabulary.txt", language_for("en"))
    return vocabulary, Table.load(folder / "ngram.safetensors")


def stored(folder):
    """Each n-gram in the file, with its common logarithm."""
    vocabulary, table = opened(folder)
    found, contexts = {}, [()]
    for depth, level in enumerate(table.to_trie()):
        if depth:
            pairs = zip(level.oldest_word, level.parent, strict=True)
            contexts = [(vocabulary.keys[oldest], *contexts[parent]) for oldest, parent in pairs]
        for context, word, score in zip(level.context, level.word, level.score, strict=True):
            found[*contexts[context], vocabulary.keys[word]] = score / math.log(10)
    return found


class Reference:
    def __init__(self, text):
        self.counts, self.followed = Counter(), Counter()
        for line in text.splitlines():
            tokens = ("<s>", *line.split(), "</s>")
            for end in range(2, len(tokens) + 1):
                for start in range(max(0, end - 3), end):
                    self.counts[tokens[start:end]] += 1
                    self.followed[tokens[start : end - 1]] += 1

    def frequency(self, ngram):
        return self.counts[ngram] / self.followed[ngram[:-1]]

    def importance(self, ngram):
        return self.counts[ngram] * (self.frequency(ngram) - 0.4 * self.frequency(ngram[1:]))


@pytest.mark.parametrize(
    ("seed", "budgets"), [(0, [150, 100]), (1, [40, 300]), (2, [0, 5]), (3, [9999, 9999])]
)
def test_the_budgets_keep_the_most_important_ngrams_that_have_their_context(
    seed, budgets, compact, babble, monkeypatch
):
    monkeypatch.setattr(shards, "ROWS_PER_SHARD", 500)
    text = babble(300, seed)
    reference, kept = Reference(text), stored(compact(text, words=EVERY_WORD, ngram={"budgets": budgets}))
    for order, budget in enumerate(budgets, 2):
        eligible = [ngram for ngram in reference.counts if len(ngram) == order and ngram[:-1] in kept]
        chosen = [ngram for ngram in kept if len(ngram) == order]
        assert set(chosen) <= set(eligible)
        best = sorted(map(reference.importance, eligible))[::-1][:budget]
        assert sorted(map(reference.importance, chosen))[::-1] == pytest.approx(best, abs=1e-5)
        for ngram in chosen:
            assert -1e-6 < kept[ngram] - math.log10(reference.frequency(ngram)) < 0.001 + 1e-6


@pytest.mark.parametrize("smoothing", ["stupid-backoff", "kneser-ney"])
def test_a_size_limit_makes_no_orphans_at_any_order(smoothing, compact, babble):
    ngram = {"order": 5, "smoothing": smoothing, "decimals": 1}
    text = babble(600) + "a b c d g\n" * 3
    kept, all_ngrams = stored(compact(text, ngram=ngram, max_size=11_000)), stored(compact(text, ngram=ngram))
    assert max(map(len, kept)) == 5
    assert len(kept) < len(all_ngrams) / 2
    assert [ngram for ngram in kept if len(ngram) > 1 and ngram[:-1] not in kept] == []


def test_scores_are_the_papers_two_byte_integers():
    codes = -1000 * cut(np.log([1, 0.5, 0.0123, 1e-40]), 3) / np.log(10)
    assert codes == pytest.approx([0, 301, 1910, 29999])


def test_rare_and_offensive_words_become_tags_that_serve_as_context(compact):
    text = "the end\n" * 9 + "oh shit sorry\noh damn sorry\nmeet Zorba today\nmeet Quill today\n"
    folder = compact(text)
    assert opened(folder)[0].keys == [
        "<unk>",
        "<s>",
        "</s>",
        "<bad>",
        "end",
        "meet",
        "oh",
        "sorry",
        "the",
        "today",
    ]
    predictor = rerank.load(folder, filters=[])
    assert predictor.suggest("Fuck ")[0].word == "sorry"
    assert predictor.suggest("Xanthe ")[0].word == "today"


def test_ready_lists_hold_the_commonest_words_and_change_no_suggestion(compact, babble):
    text = babble(400)
    ready, searched = (compact(text, words=EVERY_WORD, ngram={"ready": length}) for length in (12, 0))
    vocabulary, table = opened(ready)
    counts = Counter(text.split())
    rows = table._arrays["ready"].tolist()
    for prefix, (_, _, *listed) in zip(["", *"abcdg"], rows, strict=True):
        commonest = sorted(
            (word for word in counts if word.startswith(prefix)), key=lambda w: (-counts[w], w)
        )
        assert [vocabulary.keys[at] for at in listed] == commonest[:12]
    first, second = rerank.load(ready), rerank.load(searched)
    for typed in ("zz " + babble(12, seed=5), "zz a", "zz "):
        for end in range(len(typed) + 1):
            assert first.suggest(typed[:end]) == second.suggest(typed[:end])
    assert first.suggest("", 40) == second.suggest("", 40)
