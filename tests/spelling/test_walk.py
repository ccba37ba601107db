"""The graph and the compiled search, against a plain recursion over strings."""

import functools
import random

import numpy as np
import pytest
import regex

from rerank_plugins.spelling.habits import Habits, habits_of
from rerank_plugins.spelling.search.alphabet import END, UNIT, Alphabet
from rerank_plugins.spelling.search.dawg import Dawg
from rerank_plugins.spelling.search.errors import tabulate, usual_costs
from rerank_plugins.spelling.search.nearest import Finder, SearchLimits, WeightedLexicon
from rerank_plugins.spelling.search.walk import cost_of
from rerank_plugins.spelling.training.error_model import learned_costs

SWAP, REACH = 4.5, 14


def some_words(rng, count, letters="abcd"):
    return sorted({"".join(rng.choices(letters, k=rng.randint(1, 6))) for _ in range(count)})


def plain_distance(meant, typed, costs):
    @functools.cache
    def rest(meant, typed):
        if not meant and not typed:
            return 0
        ways = [
            costs[meant[:one], typed[:other]] + rest(meant[one:], typed[other:])
            for one in range(min(len(meant), 4) + 1)
            for other in range(min(len(typed), 4) + 1)
            if (meant[:one], typed[:other]) in costs
        ]
        if meant[:1] == typed[:1]:
            ways.append(rest(meant[1:], typed[1:]))
        if len(meant) > 1 and meant[:2] == typed[1::-1] and END not in meant[:2]:
            ways.append(SWAP + rest(meant[2:], typed[2:]))
        return min(ways, default=999)

    return rest(meant, typed)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("whole", [True, False])
def test_the_search_finds_what_a_plain_recursion_does(seed, whole):
    rng = random.Random(seed)
    words, alphabet = some_words(rng, 40), Alphabet.of(["abcd"])
    costs = usual_costs(alphabet, Habits(["ab", "cd"], "a,bc d,abca"))
    costs |= {(END + "a", END): 1.25, ("cd" + END, "b" + END): 2.0} if whole else {}
    priors = np.array([rng.randrange(60) / UNIT for _ in words])
    finder, weighted = (
        Finder(alphabet, tabulate(costs, alphabet)),
        WeightedLexicon(Dawg.of(words, priors, alphabet).minimised()),
    )
    for typed in some_words(rng, 5):
        expected = {}
        for word, prior in zip(words, priors, strict=True):
            beginnings = [word + END] if whole else [word[:end] for end in range(len(word) + 1)]
            error = min(plain_distance(END + meant, END + typed + END * whole, costs) for meant in beginnings)
            if error <= REACH:
                expected[word] = (error, prior)
        found = finder.nearest(typed, [weighted], SearchLimits(99, REACH), whole)
        assert {near.key: (near.error, near.cost) for near in found} == expected
        assert [near.error + near.cost for near in found] == sorted(map(sum, expected.values()))
        assert finder.nearest(typed, [weighted], SearchLimits(3, REACH), whole) == found[:3]


def test_merging_nodes_keeps_each_word_and_its_cost():
    rng = random.Random(0)
    words, alphabet = some_words(rng, 500, "abcå"), Alphabet.of(["abcå"])
    costs = {word: float(rng.randrange(1, 4)) for word in words}
    trie = Dawg.of(words, np.array(list(costs.values())), alphabet)
    merged = trie.minimised()
    assert len(merged.links) < 0.7 * len(trie.links)
    assert {alphabet.decode(letters): cost for letters, cost in merged.entries()} == costs
    for word in some_words(rng, 200, "abcåx"):
        assert cost_of(*merged, alphabet.encode(word + END)) == (costs[word] * UNIT if word in costs else -1)


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ("பள்ளிக்கூடம்", 0),
        ("பல்ளிக்கூடம்", 4.5),
        ("பள்ளிகூடம்", 5.0),
        ("பள்ளிகூக்டம்", 4.5),
        ("பள்ளிக்தேடம்", 8.5),
        ("பள்ளிக்கூதேடம்", 8.0),
        ("பள்லேக்கூடம்", 8.5),
    ],
)
def test_a_tamil_letter_and_its_sign_make_one_error(typed, error):
    alphabet = Alphabet.of(["பள்ளிக்கூடம்லதே"])
    finder = Finder(alphabet, tabulate(usual_costs(alphabet, habits_of("ta")), alphabet))
    weighted = WeightedLexicon(Dawg.of(["பள்ளிக்கூடம்"], np.zeros(1), alphabet))
    assert abs(len(regex.findall(r"\X", typed)) - 7) <= 1
    assert [near.error for near in finder.nearest(typed, [weighted], SearchLimits(1, 20))] == [error]


def test_the_rest_of_a_tamil_word_is_not_one_error():
    alphabet = Alphabet.of(["பள்ளிக்கூடம்"])
    finder = Finder(alphabet, tabulate(usual_costs(alphabet, habits_of("ta")), alphabet))
    weighted = WeightedLexicon(Dawg.of(["பள்ளிக்கூடம்"], np.zeros(1), alphabet))
    assert not finder.nearest("பள்ளி", [weighted], SearchLimits(1, 12))


def test_one_slip_in_a_rare_word_outlasts_the_beam():
    alphabet = Alphabet.of(["abcdx"])
    finder = Finder(alphabet, tabulate(usual_costs(alphabet, Habits(["ab"])), alphabet))
    lexicons = [WeightedLexicon(Dawg.of(["abcd", "xbcd"], np.array([15.0, 1.0]), alphabet))]
    assert [near.key for near in finder.nearest("xbcd", lexicons, SearchLimits(9, 20, 9))] == ["xbcd"]
    assert [near.key for near in finder.nearest("xbcd", lexicons, SearchLimits(9, 20, 9, 8.5))] == [
        "xbcd",
        "abcd",
    ]


def test_pairs_make_an_edit_cheap_only_in_its_context():
    usual = usual_costs(Alphabet.of(["abcdeilnprtv"]), habits_of("de"))
    costs = learned_costs([(stem + "ceive", stem + "cieve") for stem in ("re", "de", "per", "con")], usual)
    # Seen 4 times in 4, less a discount of 0.7 and with 10 more sightings, and then tempered.
    assert costs["cei", "cie"] == pytest.approx(0.9 + 0.8 * -np.log(3.3 / 14))
    assert ("dei", "die") not in costs
