import math
import random
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import EntryPoint
from types import SimpleNamespace

import numpy as np
import pytest

import rerank
from rerank.pipeline import discovery
from rerank.testing import check_plugin


class Short:
    def __init__(self, power=1):
        self.power = power

    def score(self, context, candidates):
        return [1 / len(word) ** self.power for word in candidates.words]


class Initials:
    """Lifts words whose first letter has begun a word of this sentence or the one before."""

    steps = 0

    def start(self, previous):
        return "".join(token.key[0] for token in previous)

    def advance(self, state, token):
        Initials.steps += 1
        return state + token.key[0]

    def score(self, context, candidates, state):
        return np.array([1 + state.count(key[0]) for key in candidates.keys])


class LastWord:
    def train(self, corpus):
        self.word = [token.key for sentence in corpus.sentences() for token in sentence if token.is_word][-1]

    def save(self, path):
        path.write_text(self.word)

    def load(self, path):
        self.word = path.read_text()

    def score(self, context, candidates):
        return [float(key == self.word) for key in candidates.keys]


def words(suggestions):
    return [suggestion.word for suggestion in suggestions]


def test_an_added_scorer_joins_the_models_own_at_each_modes_weights(plugin):
    short, text = plugin(scorer={"short": Short}), "It is late. I am going "
    own = rerank.load("en")
    more = rerank.load("en", plugins=[short], add_scorers={"short": 0.5})
    for keys in None, "4663":
        before = {each.word: each.parts for each in own.suggest(text, 40, keys=keys)}
        for each in more.suggest(text, keys=keys):
            assert each.parts == pytest.approx(before[each.word] | {"short": -0.5 * math.log(len(each.word))})


def test_adding_an_option_keeps_the_weight():
    own, forgetful = rerank.load("en"), rerank.load("en", add_scorers={"neural": {"previous": False}})
    assert forgetful.suggest("I am going ") == own.suggest("I am going ")
    assert forgetful.suggest("It is late. I am going ") != own.suggest("It is late. I am going ")


def test_both_mixes_on_paper(trained, plugin):
    model = trained("ab ab ab abcd\n", ngram={"order": 1, "smoothing": "stupid-backoff"})
    choices = {"scorers": {"ngram": 0.25, "short": 2}, "plugins": [plugin(scorer={"short": Short})]}
    linear = rerank.load(model, mix="linear", **choices).suggest("so a")[0]
    assert linear.parts == pytest.approx({"ngram": 0.25 * 3 / 4, "short": 2 * (1 / 2) / (1 / 2 + 1 / 4)})
    loglinear = rerank.load(model, mix="loglinear", **choices).suggest("so a")[0]
    assert loglinear.parts == pytest.approx({"ngram": 0.25 * math.log(3 / 5), "short": 2 * math.log(1 / 2)})
    for suggestion in (linear, loglinear):
        assert suggestion.score == pytest.approx(sum(suggestion.parts.values()))


def test_one_kind_serves_under_two_names(tiny, plugin):
    scorers = {"short": 1, "shorter": {"kind": "short", "power": 3, "weight": 2}}
    best = rerank.load(tiny, scorers=scorers, plugins=[plugin(scorer={"short": Short})]).suggest("a te")[0]
    assert best.parts == pytest.approx({"short": math.log(1 / 3), "shorter": 2 * math.log(1 / 27)})


def test_a_generator_adds_words_and_a_filter_removes_them(tiny, plugin):
    class Names:
        def generate(self, context, limit):
            return ["Zorba", "TEA", rerank.Proposal("cup of cocoa", "phrase", replaces=len("cup of "))]

    class OnlyNew:
        def keep(self, context, candidates):
            return [not known for known in candidates.ids]

    plugins = [plugin(generator={"names": Names}, filter={"new": OnlyNew})]
    found = rerank.load(tiny, scorers={"ngram": 1, "names": 1}, filters=["new"], plugins=plugins).suggest(
        "a cup of "
    )
    assert [(s.apply("a cup of "), s.kind) for s in found] == [
        ("a cup of Zorba ", "next"),
        ("a cup of cocoa ", "phrase"),
    ]
    alone = rerank.load(tiny, scorers={"names": 1}, plugins=plugins)
    assert words(alone.suggest("a cup of ")) == ["Zorba", "TEA", "cup of cocoa"]


def test_the_list_is_refilled_after_a_filter(tiny, plugin):
    long_only = SimpleNamespace(keep=lambda context, candidates: [len(word) > 4 for word in candidates.words])
    predictor = rerank.load(tiny, filters=["long"], plugins=[plugin(filter={"long": lambda: long_only})])
    assert (
        words(predictor.suggest("so "))
        == [w for w in words(rerank.load(tiny).suggest("so ", 99)) if len(w) > 4][:5]
    )


def test_a_plugin_s_file_is_trained_checked_and_loaded(trained, tiny, sample, plugin):
    plugins = [plugin(scorer={"last": LastWord})]
    model = trained(sample, plugins=plugins, scorers={"ngram": 1, "last": 1})
    assert rerank.load(model, plugins=plugins).suggest("a c")[0].word == "coat"
    with pytest.raises(rerank.RerankError, match="rerank fit last"):
        rerank.load(tiny, scorers={"last": 1}, plugins=plugins)
    (model / "last.bin").write_text("goat")
    with pytest.raises(rerank.RerankError, match=r"last\.bin"):
        rerank.load(model, plugins=plugins)


def test_plugins_share_a_resource(trained, sample, plugin):
    made = []

    def borrower(host):
        made.append(host.component("last"))
        return Short()

    plugins = [plugin(scorer={"one": borrower, "two": borrower}, resource={"last": LastWord})]
    rerank.load(trained(sample, plugins=plugins, scorers={"one": 1, "two": 1}), plugins=plugins)
    assert made[2] is made[3] and made[2] is not made[0] and made[2].word == "coat"


@pytest.fixture
def stateful(tiny, plugin):
    return lambda: rerank.load(
        tiny, scorers={"ngram": 1, "i": 3}, plugins=[plugin(scorer={"i": Initials})], strict=True
    )


def test_each_finished_word_is_worked_on_once(stateful):
    predictor, text, Initials.steps = stateful(), "we would like a cup of tea", 0
    for end in [*range(len(text) + 1), *range(len(text))]:
        predictor.suggest(text[:end])
    assert Initials.steps == 6


def test_neither_call_order_nor_threads_change_a_result(stateful, sample):
    text = sample + sample.replace(".", "").replace("\n", " ") * 6
    queries = [text[:end] for end in random.Random(0).choices(range(len(text)), k=60)]
    expected = [stateful().suggest(query) for query in queries]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as threads:
            assert list(threads.map(stateful().suggest, queries * 5)) == expected * 5
    finally:
        sys.setswitchinterval(interval)


def fail(context, *_):
    raise KeyError(context.text)


FAULTS = {
    "raises": {"score": fail},
    "too short": {"score": lambda context, candidates: [1.0] * (len(candidates) - 1)},
    "endless": {"score": lambda context, candidates: iter(lambda: 1.0, None)},
    "NaN": {"score": lambda context, candidates: [1.0] * (len(candidates) - 1) + [math.nan]},
    "infinite": {"score": lambda context, candidates: [math.inf] * len(candidates)},
    "negative": {"score": lambda context, candidates: [-1] * len(candidates)},
    "words": {"score": lambda context, candidates: candidates.words},
    "None": {"score": lambda context, candidates: None},
    "no method": {},
    "bad state": {"start": fail, "advance": fail, "score": fail},
    "generator raises": {"generate": fail},
    "generates numbers": {"generate": lambda context, limit: [1, 2]},
    "filter raises": {"keep": fail},
}


@pytest.mark.parametrize("fault", [*FAULTS, "cannot start"])
def test_typing_goes_on_without_a_failing_plugin(fault, tiny, plugin):
    methods = FAULTS.get(fault, {})
    role = "filter" if "keep" in methods else "generator" if "generate" in methods else "scorer"
    choices = {"filters": ["bad"]} if role == "filter" else {"scorers": {"ngram": 1, "bad": 1}}
    choices["plugins"] = [plugin(**{role: {"bad": lambda: SimpleNamespace(**FAULTS[fault])}})]
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        predictor = rerank.load(tiny, **choices)
        for text in ("my secret ", "my secret c"):
            assert predictor.suggest(text) == rerank.load(tiny).suggest(text)
    (message,) = (str(warning.message) for warning in warned)
    assert "'bad'" in message and "secret" not in message
    with pytest.raises(rerank.PluginError, match="'bad'"):
        rerank.load(tiny, strict=True, **choices).suggest("so ")


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"scorers": {"ngrm": 1}}, "Did you mean 'ngram'.*Known: .*short"),
        ({"scorers": {"short": {"powr": 2}}}, "Did you mean 'power'"),
        ({"scorers": {"short": math.nan}}, "finite"),
        ({"scorers": {}}, "at least one"),
        ({"filters": ["short"]}, "Unknown filter"),
        ({"mix": "cubic"}, "linear, loglinear"),
        ({"candidates": 0}, "1 or more"),
    ],
)
def test_a_bad_choice_is_explained(choices, message, tiny, plugin):
    with pytest.raises(rerank.RerankError, match=message):
        rerank.load(tiny, plugins=[plugin(scorer={"short": Short})], **choices)


def test_mistakes_in_registering_are_explained(tiny, plugin):
    for mistaken, message in [
        (plugin(scorer={"ngram": Short}), "both register 'ngram'"),
        (SimpleNamespace(rerank_regster=rerank.hookimpl(lambda registry: None)), "rerank_regster"),
        (SimpleNamespace(rerank_register=lambda registry: None), "hookimpl"),
    ]:
        with pytest.raises(rerank.RerankError, match=message):
            rerank.load(tiny, plugins=[mistaken])


def test_a_broken_installed_plugin_is_only_a_warning(tiny, monkeypatch):
    monkeypatch.setattr(
        discovery, "entry_points", lambda group: [EntryPoint("gone", "no_such_module", group)]
    )
    with pytest.warns(rerank.RerankWarning, match="'gone'.*no_such_module"):
        assert rerank.load(tiny).suggest("a cup of ")[0].word == "tea"


def test_the_conformance_check_passes_good_plugins_and_catches_bad_ones(plugin):
    class ChangesItsState(Initials):
        def start(self, previous):
            return []

        def advance(self, state, token):
            state.append(token.key[0])
            return state

    class KnowsEveryWord:
        def score(self, context, candidates):
            return [1 / known for known in candidates.ids]

    check_plugin(plugin(scorer={"short": Short, "initials": Initials, "last": LastWord}))
    with pytest.raises(AssertionError, match="order of calls"):
        check_plugin(plugin(scorer={"bad": ChangesItsState}))
    with pytest.raises(rerank.PluginError, match="ZeroDivisionError"):
        check_plugin(plugin(scorer={"bad": KnowsEveryWord}))
