"""The feature language, and classifiers from examples to compiled scores."""

import random

import numpy as np
import pytest
from liblinear import liblinearutil

from rerank import RerankError
from rerank_parsers.feature_language import FeatureModel
from rerank_parsers.kernels import layout
from rerank_parsers.kernels.classifier import Classifier
from rerank_parsers.kernels.extractor import Extractor
from rerank_parsers.kernels.moves import MoveScorer
from rerank_parsers.kernels.state import State
from rerank_parsers.training.examples import Examples
from rerank_parsers.training.oracle import follow_oracle
from rerank_parsers.weights import ClassWeights, MoveWeights


def state_of(words):
    state = State(len(words))
    state.append(memoryview(layout.BLANK_ROW * len(words)), 0, len(words))
    for row, word in enumerate(words, 1):
        state.put(row, layout.LEX, word)
    return state


def words_read_by(feature):
    """The words whose spelling the feature depends on, at a fixed point of a parse.

    The stack is 3 5, with 1 and 2 left of their head 3, 4 and 5 right of it; 7 is next, with 6 as its child.
    """
    state = state_of([0] * 9)
    for _ in follow_oracle(state, [3, 3, 0, 3, 3, 7, 3, 7, 7], [0] * 9):
        if (state.top, state.next) == (5, 7):
            break
    extractor = Extractor(FeatureModel([feature]))
    found = []
    for row in range(1, 10):
        before = extractor.keys_of(state)
        state.put(row, layout.LEX, 99)
        if extractor.keys_of(state) != before:
            found.append(row)
    return found


@pytest.mark.parametrize(
    ("feature", "words"),
    [
        ("LEX STACK", [5]),
        ("LEX\tSTACK\t1", [3]),
        ("LEX STACK 2", []),
        ("LEX OPEN", [3]),
        ("LEX INPUT 2", [9]),
        ("LEX INPUT 3", []),
        ("LEX INPUT 3 -1", []),
        ("LEX STACK 0 -1", [4]),
        ("LEX STACK 0 -999", []),
        ("LEX STACK 0 0 1", [3]),
        ("LEX STACK 0 0 2", []),
        ("LEX INPUT 0 0 0 -1", [6]),
        ("LEX STACK 1 0 0 1", [5]),
        ("LEX STACK 0 0 1 -1 2", [4]),
        ("LEX STACK 0 0 0 0 -2", [2]),
        ("LEX INPUT 0 -3 1 -1", [1]),
        ("LEX STACK; LEX INPUT  # both", [5, 7]),
    ],
)
def test_addresses(feature, words):
    assert words_read_by(feature) == words


@pytest.mark.parametrize(("name", "lines"), [("FM1", 4), ("FM1-pairs", 10), ("FM2", 25), ("FM3", 22)])
def test_the_theses_models_are_whole(name, lines):
    assert len(FeatureModel.read(name).lines) == lines


@pytest.mark.parametrize(
    "feature",
    ["POS", "TAG STACK", "POS QUEUE", "POS STACK x", "POS STACK -1", "POS STACK 0 0 0 0 0 0", "POS STACK;"],
)
def test_a_bad_feature_is_refused_with_its_line(tmp_path, feature):
    path = tmp_path / "mine.txt"
    path.write_text(f"POS INPUT\n\n{feature}\n")
    with pytest.raises(RerankError, match=r"mine\.txt, line 3: "):
        FeatureModel.read(path)


def test_an_unknown_feature_model_lists_the_known():
    with pytest.raises(RerankError, match=r"FM9.*FM1, FM2, FM3"):
        FeatureModel.read("FM9")


def noisy_examples(classes, state_for):
    """Pairs of words with answers, as our examples, and with what liblinear itself makes of them."""
    rng = random.Random(len(classes))
    pairs = [(rng.randrange(6), rng.randrange(6)) for _ in range(600)]
    answers = [classes[(one + (other > 3) + (rng.random() < 0.2)) % len(classes)] for one, other in pairs]
    examples = Examples(FeatureModel(["LEX INPUT", "LEX INPUT 1"]), [classes])
    for pair, answer in zip(pairs, answers, strict=True):
        examples.add(state_for(pair), 0, answer)
    rows = [{1: 1, 2 + one: 1, 8 + other: 1} for one, other in pairs]
    model = liblinearutil.train(answers, rows, "-s 0 -c 1 -e 0.0001 -q")
    probabilities = np.array(liblinearutil.predict([], rows, model, "-b 1 -q")[2])
    return examples.fit("test", cost=1.0), pairs, probabilities[:, np.argsort(model.get_labels())]


@pytest.mark.parametrize("classes", [2, 5])
def test_choices_are_liblinears(classes):
    fit, pairs, probabilities = noisy_examples(range(classes), state_of)
    classifier = Classifier(ClassWeights.pack(fit, max_bytes=10_000))
    for pair, expected in zip(pairs, probabilities, strict=True):
        assert expected[classifier.choose(state_of(pair), 0)] == pytest.approx(max(expected), abs=0.03)


@pytest.mark.parametrize(
    ("second_move", "classes"), [(layout.SHIFT, (0, 1, 2)), (layout.RIGHT_ARC, (3, 4, 5))]
)
def test_the_probabilities_of_moves_are_liblinears(second_move, classes):
    def state_for(pair):
        state = state_of([0, 0, *pair])
        state.apply(layout.SHIFT, -1)
        state.apply(second_move, 0)
        return state

    fit, pairs, probabilities = noisy_examples(classes, state_for)
    moves = MoveScorer(MoveWeights.pack(fit, max_bytes=10_000))
    for pair, expected in zip(pairs, probabilities, strict=True):
        moves.weigh(state_for(pair))
        assert [moves.shift, moves.right_arc, moves.pop] == pytest.approx(expected, abs=0.03)
