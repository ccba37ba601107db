import functools
import math
import random
import shutil
from collections import Counter

import numpy as np
import pytest

import rerank
import rerank_plugins.linguistic
from rerank.evaluation.figures import evaluate
from rerank.testing import check_plugin
from rerank_parsers import Syntax, read_treebank
from rerank_plugins.linguistic.annotation.examples import Examples
from rerank_plugins.linguistic.annotation.situation import feature


def column(model, name, text, mix="loglinear", **options):
    """What one scorer says of every word."""
    predictor = rerank.load(model, scorers={name: options}, mix=mix, strict=True)
    undo = math.exp if mix == "loglinear" else float
    return {s.word.lower(): undo(s.parts[name]) for s in predictor.suggest(text, 500)}


@pytest.fixture(scope="module")
def syntax(toy_model):
    return Syntax.load(toy_model / "syntax.safetensors")


@pytest.fixture(scope="module")
def tagged(syntax, toy_lines):
    """The training text as (word, tag) pairs, a token at a time."""
    sentences = []
    for line in toy_lines(1500, 3):
        prefix = syntax.start(1)
        sentences.append([(word, (prefix := syntax.advance(prefix, word)).tags[0]) for word in line.split()])
    return sentences


@pytest.fixture(scope="module")
def tags_of(tagged):
    pairs = Counter(pair for sentence in tagged for pair in sentence)
    return lambda word: Counter({tag: count for (each, tag), count in pairs.items() if each == word})


@pytest.mark.parametrize("text", ["", "the old dogs ", "the dog doesn't help the ", "the the near near "])
def test_pos_follows_equation_4_2(text, toy_model, syntax, tagged, tags_of):
    grams = Counter()
    for sentence in tagged:
        tags = [-1] * 4 + [tag for _, tag in sentence]
        grams.update(tuple(tags[end - size : end]) for end in range(5, len(tags) + 1) for size in range(1, 6))
    prefix = syntax.start(1)
    history = [-1] * 4 + [(prefix := syntax.advance(prefix, word)).tags[0] for word in text.split()]
    found = column(toy_model, "thesis-pos", text)
    for size in (4, 3, 2, 1, 0):
        before = tuple(history[len(history) - size :])
        seen = {gram[-1]: count for gram, count in grams.items() if gram[:-1] == before}
        expected = {
            word: sum(seen[tag] * n for tag, n in tags_of(word).items() if seen.get(tag, 0) > 1)
            / tags_of(word).total()
            for word in found
        }
        if any(expected.values()):
            break
    assert found == pytest.approx({word: n / sum(seen.values()) for word, n in expected.items()}, abs=0.004)


@pytest.mark.parametrize("name", ["thesis-affinity", "li-hirst"])
def test_affinity_follows_equations_2_6_to_2_8(name, toy_model, syntax, tagged, tags_of):
    lemma = functools.cache(lambda word: syntax.lemma(word, tags_of(word).most_common(1)[0][0]))
    single, together = Counter(), Counter()
    for sentence in tagged:
        lemmas = [lemma(word) for word, _ in sentence[:-1]]
        single.update(lemmas)
        for at, one in enumerate(lemmas):
            together.update(frozenset([one, other]) for other in lemmas[max(0, at - 10) : at])
    found = column(toy_model, name, "Goats. Dogs follow ")
    for word, score in found.items():
        expected = sum(together[frozenset([lemma(word), w])] / single[w] for w in ("goat", "dog", "follow"))
        assert score == pytest.approx(expected / (single[lemma(word)] if name == "li-hirst" else 1))


def test_dependency_is_the_weighted_sum_of_its_three_terms(toy_model, syntax, tags_of):
    text = "the dogs help the cat "
    parse, word_link, tag_link = (
        column(toy_model, "thesis-dependency", text, terms=t) for t in np.eye(3).tolist()
    )
    mixed = column(toy_model, "thesis-dependency", text, terms=[0.2, 0.7, 0.1])
    assert mixed == pytest.approx({w: 0.2 * parse[w] + 0.7 * word_link[w] + 0.1 * tag_link[w] for w in mixed})
    prefix = functools.reduce(syntax.advance, text.split(), syntax.start(1))
    extended = syntax.extend(prefix, list(parse), [tags_of(word).most_common(1)[0][0] for word in parse])
    assert list(parse.values()) == pytest.approx(extended.probabilities / extended.probabilities.sum())
    assert sum(word_link.values()) == pytest.approx(sum(tag_link.values())) == pytest.approx(1)


@pytest.mark.parametrize("name", ["pos", "dependency"])
def test_agreement_is_learned(name, toy_model):
    plural, singular = (column(toy_model, name, text) for text in ("the old dogs ", "the old dog "))
    assert plural["help"] > 5 * plural["helps"] and singular["helps"] > 5 * singular["help"]


@pytest.mark.parametrize("name", ["pos", "affinity", "dependency", "thesis-pos"])
def test_each_scorer_saves_keys_on_new_text(name, toy_model, toy_lines):
    alone, helped = (
        evaluate(rerank.load(toy_model, scorers=scorers, strict=True), toy_lines(25, 4), k=2).ksr
        for scorers in ({"ngram": 1}, {"ngram": 1, name: 1})
    )
    assert helped > alone + 1


def test_affinity_reaches_into_the_sentence_before(trained):
    rng = random.Random(0)
    text = "".join(rng.choice(["Rain falls. I am wet.\n", "Sun shines. I am warm.\n"]) for _ in range(1500))
    predictor = rerank.load(trained(text, language="xx", scorers={"ngram": 1, "affinity": {"passes": 4}}))
    assert predictor.suggest("Rain falls. I am w")[0].word == "wet"
    assert predictor.suggest("Sun shines. I am w")[0].word == "warm"


def test_training_sees_what_typing_sees(trained, toy_conllu, toy_lines, plugin):
    lines, compared = toy_lines(40, 5), []

    class Probe:
        def __init__(self, host):
            examples, parser = host.component("lexicon").examples, host.component("syntax")
            assert isinstance(examples, Examples)
            row = 0
            for sentence in host.tokeniser.sentences("\n".join(lines)):
                state = parser.start
                for token in sentence:
                    in_bulk = [
                        [int(value[0]) for value in field] for field in examples.situations(np.array([row]))
                    ]
                    compared.append(in_bulk == list(map(list, state.situation)))
                    state, row = parser.advance(state, token), row + 1

    resources = {"syntax": {"treebank": str(toy_conllu), "beam": 1}}
    trained(
        "\n".join(lines), plugins=[plugin(scorer={"probe": Probe})], scorers={"probe": 1}, resources=resources
    )
    assert len(compared) > 200 and all(compared)
    assert feature(3, 70_000, -1, 2**40) == feature(3, *np.array([[70_000], [-1], [2**40]]))[0]


def test_cached_and_uncached_agree_under_typing_deleting_and_jumping(english, sample):
    rng, text = random.Random(0), sample + sample.replace(".", ",").replace("\n", " ") * 5
    cursor, asked = 0, []
    for _ in range(400):
        cursor = rng.choice([cursor + 1] * 12 + [cursor - 1] * 3 + [rng.randrange(len(text))]) % len(text)
        asked.append((text[:cursor], rng.choice([None, None, "4", "63"])))
    cached = [english.suggest(before, keys=keys) for before, keys in asked]
    assert {"pos", "affinity", "dependency"} <= cached[0][0].parts.keys()
    for start in range(8):
        fresh = rerank.load("en", strict=True)
        for at in range(len(asked) - 1 - start, -1, -40):
            assert fresh.suggest(asked[at][0], keys=asked[at][1]) == cached[at]


def test_the_shipped_scorers_conform():
    check_plugin(rerank_plugins.linguistic)


def test_a_formula_that_was_not_trained_is_refused(toy_model):
    with pytest.raises(rerank.RerankError, match="trained for the formula 'lift'"):
        rerank.load(toy_model, scorers={"pos": {"formula": "thesis"}})


def test_train_takes_a_treebank_and_parse_uses_it(cli, toy_conllu, toy_lines, tmp_path):
    (tmp_path / "t.txt").write_text("\n".join(toy_lines(50, 3)))
    assert (
        cli("train", tmp_path / "t.txt", "--treebank", toy_conllu, "-l", "xx", "-o", tmp_path / "m").err == ""
    )
    assert {"pos", "affinity", "dependency"} <= rerank.load(tmp_path / "m").suggest("the ")[0].parts.keys()
    (tmp_path / "out.conllu").write_text(cli("parse", toy_conllu, "-m", tmp_path / "m", "--beam", 2).out)
    heads = [
        [w.head for s in read_treebank(f) for w in s.words] for f in (toy_conllu, tmp_path / "out.conllu")
    ]
    assert heads[0] == heads[1]
    assert "└─" in cli("parse", toy_conllu, "-m", tmp_path / "m", "--tree").out


@pytest.mark.parametrize("language", ["en", "sv"])
def test_without_a_treebank_the_shipped_parser_is_reused(language, cli, tmp_path):
    (tmp_path / "t.txt").write_text("Hej, we are here.")
    assert cli("train", tmp_path / "t.txt", "-l", language, "-o", tmp_path / "m").err == ""
    files = (folder / "syntax.safetensors" for folder in (tmp_path / "m", rerank.find_model(language)))
    assert len({file.read_bytes() for file in files}) == 1
    assert rerank.load(tmp_path / "m", strict=True).suggest("we ")[0].word == "are"


def test_another_language_trains_what_it_can(cli, refusal, toy_conllu, toy_model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(toy_model, "pl")
    (tmp_path / "t.txt").write_text("To jest ładnie.")
    assert (
        "Leaving out pos, dependency and agreement. No parser ships for 'pl'"
        in cli("train", "t.txt", "-l", "pl", "-o", "m").err
    )
    assert "affinity" in rerank.load("m", strict=True).suggest("to ")[0].parts
    assert "--treebank" in refusal("parse", toy_conllu, "-m", "m")
