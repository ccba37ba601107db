"""The growing sentence: `advance`, `extend` and `annotate`."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import reduce

import pytest

from rerank import RerankError
from rerank_parsers.kernels.layout import HEAD, LEFT_ARC, LEFT_CHILD, POS
from rerank_parsers.kernels.moves import MoveScorer
from rerank_parsers.kernels.state import State
from rerank_parsers.words.lexicon import as_cells

SOUP = ["the", "dog", "dog's", "cats", "don't", "helps", "greet", "old", "near", ".", "Zork", "42", ""]


def follow(syntax, tokens, beam=4):
    return reduce(syntax.advance, tokens, syntax.start(beam))


def described(syntax, items):
    return [
        (item.word, syntax.upos[item.tag], item.label >= 0 and syntax.labels[item.label]) for item in items
    ]


def test_the_stack_of_an_unfinished_sentence(toy):
    prefix = follow(toy, ["The", "dogs", "greet", "the", "cats", "near"])
    assert described(toy, prefix.stack) == [
        ("near", "ADP", False),
        ("cats", "NOUN", "obj"),
        ("greet", "VERB", False),
    ]
    assert [(item.word, item.position) for item in prefix.headless] == [("near", 5), ("greet", 2)]
    assert toy.start().stack == toy.start().headless == toy.start().tags == ()


@pytest.mark.parametrize(
    ("token", "upos", "lemma"),
    [("DOESN’T", ["AUX", "PART"], "do"), ("wizard's", ["NOUN", "PART"], "wizard"), ("Cats", ["NOUN"], "cat")],
)
def test_a_token_may_be_several_words(toy, token, upos, lemma):
    prefix = follow(toy, ["the", "dog", token] if upos[0] == "AUX" else ["the", token])
    assert [toy.upos[tag] for tag in prefix.tags] == upos
    assert prefix.lemma == toy.lemma(token, prefix.tags[0]) == lemma


def test_a_candidate_gets_its_head_and_dependent(toy):
    noun, adjective = toy.tags.index("NOUN|Number=Plur"), toy.tags.index("ADJ")
    found = toy.extend(follow(toy, ["the", "dogs", "greet", "the"]), ["cats", "old"], [noun, adjective])
    assert found.head_words == ["greet", None]
    assert found.dependent_words == ["the", None]
    assert (toy.upos[found.head_tags[0]], found.head_tags[1]) == ("VERB", -1)
    assert min(found.probabilities) > 0.8


def test_candidates_need_a_valid_tag_each(toy):
    assert toy.extend(toy.start(), [], []).head_words == []
    for tags in ([], [-1], [len(toy.tags)], [0, 0]):
        with pytest.raises(RerankError, match="tag id"):
            toy.extend(toy.start(), ["dog"], tags)


def exhaustive_extensions(syntax, prefix, word, tag):
    """Every way to add a word to every hypothesis, scored afresh and with no pruning."""
    moves = MoveScorer(syntax._model.moves["prefix_moves"])
    for hypothesis in prefix._states:
        state = State(hypothesis.size + 1)
        state.become(hypothesis)
        state.append(as_cells(syntax._row(syntax.split(word)[0])), 0, 1)
        state.set_tag(state.next, tag, syntax._model.tagset.upos_ids[tag])
        probability = hypothesis.probability
        while True:
            dependent = state.get(state.get(state.next, LEFT_CHILD), POS)
            if not state.top:
                yield probability, -1, dependent
                break
            moves.weigh(state)
            yield probability * moves.shift, -1, dependent
            yield probability * moves.right_arc, state.get(state.top, POS), dependent
            probability *= moves.pop
            # Any label must do: no feature may read it.
            state.apply(state.pop_move(), 3 if state.pop_move() == LEFT_ARC else -1)


def test_extend_and_the_beam_agree_with_exhaustive_search(toy):
    rng = random.Random(0)
    for _ in range(60):
        prefix = follow(toy, rng.choices(SOUP, k=rng.randrange(12)))
        words, tags = rng.choices(SOUP, k=12), rng.choices(range(len(toy.tags)), k=12)
        found = toy.extend(prefix, words, tags)
        for index, (word, tag) in enumerate(zip(words, tags, strict=True)):
            best = max(exhaustive_extensions(toy, prefix, word, tag), key=lambda way: way[0])
            ours = found.probabilities[index], found.head_tags[index], found.dependent_tags[index]
            assert ours == pytest.approx(best)

        longer = toy.advance(prefix, "cats")
        ways = sorted(
            (way[0] for way in exhaustive_extensions(toy, prefix, "cats", *longer.tags)), reverse=True
        )
        assert [state.probability for state in longer._states] == pytest.approx(
            [way / ways[0] for way in ways[:4]]
        )


def assert_annotate_matches_advance(syntax, sentences):
    annotations = syntax.annotate(sentences)
    row = 0
    for tokens in sentences:
        prefix = syntax.start(beam=1)
        for token in tokens:
            for items, table in ((prefix.stack, annotations.stack), (prefix.headless, annotations.headless)):
                expected = [[item.position, item.tag, item.label] for item in items] + [[-1] * 3] * 3
                assert table[row].tolist() == expected[: table.shape[1]]
            found = syntax.extend(prefix, [token], annotations.first_tags[row : row + 1])
            links = annotations.heads[row], annotations.dependents[row]
            assert [
                tokens[at] if at >= 0 else None for at in links
            ] == found.head_words + found.dependent_words
            assert annotations.head_tags[row] == found.head_tags[0]
            assert annotations.dependent_tags[row] == found.dependent_tags[0]
            prefix = syntax.advance(prefix, token)
            assert (annotations.first_tags[row], annotations.last_tags[row]) == (
                prefix.tags[0],
                prefix.tags[-1],
            )
            row += 1
    assert row == len(annotations.heads)


def test_annotate_matches_advance_on_any_tokens(toy):
    rng = random.Random(1)
    assert_annotate_matches_advance(toy, [rng.choices(SOUP, k=size) for size in (0, 1, 5, 0, 20, 400)])
    assert_annotate_matches_advance(toy, [])
    assert_annotate_matches_advance(toy, [[]])


def test_annotate_matches_advance_on_real_text(english, english_dev):
    assert_annotate_matches_advance(
        english, [[token for token, _ in s.tokens()] for s in english_dev[300:450]]
    )


def test_annotate_carries_on_across_batches(toy):
    tags = toy.annotate([["the", "dog"]] * 10_000 + [["old"]]).first_tags
    assert [toy.upos[tag] for tag in tags[-3:]] == ["DET", "NOUN", "ADJ"]


def test_capitals_change_nothing(english, english_dev):
    sentences = [[token for token, _ in sentence.tokens()] for sentence in english_dev[300:400]]
    shouted = english.annotate([[token.upper() for token in tokens] for tokens in sentences])
    assert all((a == b).all() for a, b in zip(english.annotate(sentences), shouted, strict=True))


def test_an_endless_sentence_keeps_its_verb_in_bounded_memory(toy):
    prefix = follow(toy, ["the", "dogs", "greet", "the", "cats"] + ["near", "the", "goat"] * 500)
    assert (prefix.headless[0].word, prefix.headless[0].position) == ("greet", 2)
    best = prefix._states[0]
    assert best.get(best.get(best.top, HEAD), POS) == prefix.headless[0].tag
    assert best.size < 50
    assert len(prefix._tokens) < 200


def test_threads_share_a_model_and_a_prefix(toy):
    shared = follow(toy, ["the", "dogs"])
    rng = random.Random(2)
    continuations = [rng.choices(SOUP, k=15) for _ in range(100)]

    def outcome(tokens):
        prefix = reduce(toy.advance, tokens, shared)
        return prefix.stack, toy.extend(prefix, ["dog"], [0]).probabilities.tolist()

    expected = [*map(outcome, continuations)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert [*pool.map(outcome, continuations)] == expected
    finally:
        sys.setswitchinterval(interval)
