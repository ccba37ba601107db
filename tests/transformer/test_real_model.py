"""These need the [adapt] extra: pytest -m transformer"""

import math
import os

import pytest

import rerank
from rerank.training.recipe import parse_recipe
from rerank.training.trainer import train
from rerank_plugins.transformer.adapting.examples import packed
from rerank_plugins.transformer.files import packaged_model
from rerank_plugins.transformer.llama import Model, Session
from rerank_plugins.transformer.prefix_cache import MOST_PATHS, PrefixCache
from rerank_plugins.transformer.prompt import Prompter

pytestmark = pytest.mark.transformer

NOISE = 0.25
"""In nats. llama.cpp rounds each layer's inputs to bytes, so the order of its sums shows."""


@pytest.fixture(scope="module")
def adapter():
    return rerank.find_model("en-large", "transformer.gguf")


@pytest.fixture(scope="module")
def large():
    return rerank.load("en-large", strict=True)


@pytest.fixture(scope="module")
def plainly(adapter):
    """plainly(text) gives its pieces, and the log probabilities after each, by llama-cpp-python's own class."""
    from llama_cpp import Llama

    model = Llama(
        str(packaged_model()),
        lora_path=str(adapter),
        logits_all=True,
        n_threads=1,
        n_threads_batch=1,
        verbose=False,
    )

    def run(text):
        pieces = [model.token_bos(), *model.tokenize(text.encode(), add_bos=False)]
        model.reset()
        model.eval(pieces)
        return pieces, Llama.logits_to_logprobs(model.scores[: len(pieces)])

    yield run
    model.close()


def test_a_tree_of_words_scores_as_each_whole_text_does(adapter, plainly):
    model = Model(packaged_model())
    cache, text = (
        PrefixCache(Session(model, adapter), model.spellings()),
        "\n- Are you cold?\n- Yes, pass me the",
    )
    words = [" blanket", " duvet", " duvets", " cardigan's", " radiator"]
    cache.after([(model.start, *model.tokenise("\n- Are you hungry"))])
    start = len(plainly(text)[0])
    wholes = [plainly(text + word) for word in words]
    found = cache.after({tuple(pieces[:end]) for pieces, _ in wholes for end in range(start, len(pieces))})
    assert len(found) > 3
    for pieces, wanted in wholes:
        for end in range(start, len(pieces)):
            own = math.log(found[tuple(pieces[:end])].probabilities[pieces[end]])
            assert own == pytest.approx(wanted[end - 1, pieces[end]], abs=NOISE)


@pytest.mark.parametrize("text", ["I think that she doe", "Please call the physio", "I would like some lasa"])
def test_the_scorer_gives_whole_words_their_odds(plainly, text):
    scorers = {"ngram": 1, "transformer": {"weight": 1, "branches": MOST_PATHS}}
    leading = rerank.load("en-large", scorers=scorers, strict=True, lazy=True).suggest(text, 2)
    before = f"\n- {text.rpartition(' ')[0]}"
    start, wanted = len(plainly(before)[0]), []
    for suggestion in leading:
        pieces, after = plainly(f"{before} {suggestion.word}")
        wanted.append(sum(after[at - 1, pieces[at]] for at in range(start, len(pieces))))
    # The lift is 0.1, and 0.9 of the transformer's share over the n-gram's.
    own = [math.log(math.exp(each.parts["transformer"]) - 0.1) + each.parts["ngram"] for each in leading]
    assert own[0] - own[1] == pytest.approx(wanted[0] - wanted[1], abs=2 * NOISE)


def test_torch_computes_what_llama_cpp_does(adapter, plainly):
    import torch

    from rerank_plugins.transformer.adapting.adapter_file import read_adapter
    from rerank_plugins.transformer.adapting.network import Network

    prompter, texts = Prompter(Model(packaged_model())), ["Where are my glasses?", "I would like some tea."]
    network = Network(packaged_model(), 32, read_adapter(adapter))
    [row] = packed(list(map(prompter.turn, texts)), prompter.opening, 24)
    with torch.no_grad():
        own = (
            (network([row]) @ network.output.T).float().log_softmax(-1)[range(len(row.targets)), row.targets]
        )
    wholes = [plainly(f"\n- {text}") for text in texts]
    wanted = [after[at - 1, pieces[at]] for pieces, after in wholes for at in range(3, len(pieces))]
    assert own.tolist() == pytest.approx(wanted, abs=NOISE)


def test_what_was_asked_before_changes_no_more_than_the_rounding(large):
    text = "Could you please open the "
    for end in range(len(text) + 1):
        typed = large.suggest(text[:end])
    at_once = rerank.load("en-large", strict=True, lazy=True).suggest(text, 10)
    scores = {each.word: each.score for each in at_once}
    assert [each.score for each in typed] == pytest.approx([scores[each.word] for each in typed], abs=NOISE)


def test_the_sense_of_the_last_turn_counts(large):
    def words(turn):
        return {each.word for each in large.suggest("I would like some ", conversation=[turn])}

    drinks = {"water", "tea", "coffee", "juice", "milk", "soda", "wine"}
    assert len(words("Are you thirsty?") & drinks) > len(words("Shall I put the radio on?") & drinks)


@pytest.mark.parametrize(
    "text", ["", "\ud800 \0 <|im_end|> ", "字" * 3000 + " a", "very " * 400, "a\n" * 500]
)
def test_odd_text_gets_a_list(large, text):
    assert len(large.suggest(text, conversation=["😀" * 900, ""])) == 5


def test_files_that_do_not_fit_are_refused(tmp_path, adapter):
    cut = tmp_path / "cut.gguf"
    cut.write_bytes(adapter.read_bytes()[:5000])
    for options, cause in ({"model": cut}, "cannot load"), ({"adapter": cut}, "not a LoRA adapter"):
        with pytest.raises(rerank.RerankError, match=cause):
            rerank.load("en-large", add_scorers={"transformer": options})


def test_adapting_learns_a_reply_goes_on_from_a_checkpoint_and_trains_further(trained, tmp_path, monkeypatch):
    from rerank_plugins.neural.training import checkpoints
    from rerank_plugins.transformer.adapting.network import Network

    def extend(base, name, reply, pieces):
        (tmp_path / name).with_suffix(".txt").write_text(f"What now?\nFetch the {reply}.\n\n" * 100)
        sources = {"own": {"files": [f"{tmp_path / name}.txt"]}}
        recipe = {"base": os.fspath(base), "sources": sources, "scorers": {"transformer": {"pieces": pieces}}}
        train(parse_recipe(recipe, "test"), tmp_path / name)
        return tmp_path / name

    def lead(model, **options):
        predictor = rerank.load(model, add_scorers={"transformer": options}, strict=True)
        scores = {
            each.word: each.score for each in predictor.suggest("Fetch the ", 9, conversation=["What now?"])
        }
        return scores["moon"] - scores["ball"]

    def stopping(self, rows, rng):
        steps.append(len(steps))
        if len(steps) == 3:
            raise KeyboardInterrupt
        return loss(self, rows, rng)

    base, steps, loss = trained("Fetch the moon.\nFetch the ball.\n"), [], Network.loss
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(checkpoints, "SECONDS_BETWEEN_SAVES", 0)
    monkeypatch.setattr(Network, "loss", stopping)
    with pytest.raises(KeyboardInterrupt):
        extend(base, "first", "moon", 2000)
    first = extend(base, "first", "moon", 2000)
    assert len(steps) == 4 + 1
    assert lead(first) > lead(first, adapter=False) + 1
    assert lead(first, adapter=False) < lead(extend(first, "second", "ball", 400)) < lead(first)
