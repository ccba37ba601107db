import pytest
from toy_grammar import Grammar

from rerank_parsers import Syntax, read_treebank


@pytest.fixture(scope="session")
def toy_treebank():
    grammar = Grammar(seed=1)
    return [grammar.sentence() for _ in range(200)]


@pytest.fixture(scope="session")
def toy_held_out():
    grammar = Grammar(seed=2)
    return [grammar.sentence() for _ in range(40)]


@pytest.fixture(scope="session")
def toy(toy_treebank):
    return Syntax.train(toy_treebank, "en")


@pytest.fixture(scope="session")
def english_dev(data):
    return read_treebank(data / "treebanks/en_ewt-dev.conllu.xz")


@pytest.fixture(scope="session")
def english(english_dev):
    """A weak model of real English, which knows nothing of the sentences after the 300th."""
    return Syntax.train(english_dev[:300], "en")


@pytest.fixture(scope="session")
def random_heads():
    """A function that draws any single-rooted tree, crossing arcs included."""

    def draw(rng, size):
        order = rng.sample(range(1, size + 1), size)
        heads = {word: rng.choice(order[:place]) if place else 0 for place, word in enumerate(order)}
        return [heads[word] for word in range(1, size + 1)]

    return draw
