"""What the exported contract promises a stranger."""

import inspect
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import rerank
from rerank.testing import check_plugin

ROOT = Path(__file__).parents[2]
WRONG = {
    "def score(self, context: rerank.Context) -> list[float]": "scorer",
    "def score(self, context: str, candidates: rerank.Candidates) -> list[float]": "scorer",
    "def score(self, context: rerank.Context, candidates: rerank.Candidates) -> list[str]": "scorer",
    "def score(self, context: rerank.Context, candidates: rerank.Candidates, state: int) -> list[float]": "scorer",
    "def generate(self, context: rerank.Context, limit: int) -> list[int]": "generator",
}


def words(suggestions):
    return [each.word for each in suggestions]


@pytest.mark.typing
def test_mypy_accepts_the_tutorial_and_rejects_wrong_signatures(tmp_path):
    source = "import rerank\n" + "".join(
        f"class C{at}:\n    {method}:\n        return []\nrerank.Registry().{role}('mine', C{at})\n"
        for at, (method, role) in enumerate(WRONG.items())
    )
    (tmp_path / "wrong.py").write_text(source)
    command = [sys.executable, "-m", "mypy", tmp_path / "wrong.py", "examples/rerank-topic/rerank_topic.py"]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    expected = [("wrong.py", str(5 + 4 * at)) for at in range(len(WRONG))]
    assert re.findall(r"(\w+\.py):(\d+): error", report) == expected


@pytest.mark.parametrize(
    "kind",
    [rerank.Host, rerank.NgramModel, rerank.ProfileView, rerank.Corpus, rerank.Passage, rerank.Context],
)
def test_the_reference_names_all_that_a_plugin_is_given(kind):
    reference = (ROOT / "docs/reference/plugins.md").read_text("utf-8")
    members = [name for name in (*vars(kind), *inspect.get_annotations(kind)) if not name.startswith("_")]
    assert [name for name in members if not re.search(rf"`{name}\b", reference)] == []


def test_the_core_names_no_shipped_plugin():
    names = re.compile(
        r"""["'](history|spelling|pos|affinity|dependency|neural|syntax|classes|category)["']"""
    )
    files = sorted((ROOT / "rerank").rglob("*.py"))
    found = [(path.name, name) for path in files for name in names.findall(path.read_text("utf-8"))]
    assert found == [("damage.py", "spelling"), ("forgetting.py", "spelling")]  # A profile's column.


@pytest.mark.parametrize("columns", [[], [("foo", "bar")], [("a", "b", "c"), (10**9, -1, 0)]])
def test_a_generators_own_columns_cannot_switch_the_filter_off(plugin, columns):
    mine = SimpleNamespace(generate=lambda *_: rerank.Candidates(("Zorba", "shit", "tea"), *columns))
    predictor = rerank.load("en", plugins=[plugin(generator={"mine": lambda: mine})], add_scorers={"mine": 1})
    offered = words(predictor.suggest("oh shi", 200))
    assert {"Zorba", "tea"} <= set(offered) and "shit" not in offered


def test_learning_works_on_a_model_that_has_no_personal_plugin(tiny):
    predictor, untaught = rerank.load(tiny), rerank.load(tiny).suggest("the café in ")
    predictor.block("zebra")
    assert predictor.suggest("the café in ") == untaught
    predictor.learn("I met Zorbulon")
    assert words(predictor.suggest("I saw Zo")) == ["Zorbulon"]
    predictor = rerank.load(tiny)
    predictor.profile.set_shortcut("ty", "thank you")
    assert words(predictor.suggest("so ty")) == ["thank you"]


def test_learning_says_so_if_the_chosen_scorers_cannot_use_it(tiny):
    with pytest.warns(rerank.RerankWarning, match="will not be suggested"):
        rerank.load(tiny, scorers={"ngram": 1}).learn("Zorbulon")


class Note:
    def train(self, corpus):
        pass

    def save(self, path):
        path.write_text("x")


@pytest.mark.parametrize("name", ["vocabulary", "manifest"])
def test_a_resource_cannot_cost_the_model_its_own_files(trained, sample, plugin, name):
    plugins = [plugin(resource={name: Note})]
    model = trained(sample, plugins=plugins, resources={name: {}}, max_size=50_000)
    assert rerank.load(model).suggest("a cup of ")[0].word == "tea"
    assert not (model / f"{name}.bin").exists()
    clashing = type("Clashing", (Note,), {"file_suffix": ".txt" if name == "vocabulary" else ".json"})
    with pytest.raises(rerank.RerankError, match="the model's own file"):
        trained(sample, plugins=[plugin(resource={name: clashing})], resources={name: {}})


def test_the_conformance_check_gives_a_filter_its_options(plugin):
    seen = set()

    class Longest:
        def __init__(self, letters):
            seen.add(letters)

        def keep(self, context, candidates):
            return [len(word) < 5 for word in candidates.words]

    check_plugin(plugin(filter={"longest": Longest}), {"longest": {"letters": 4}})
    assert seen == {4}


def test_a_strangers_fixed_weight_is_not_fitted(trained, babble):
    short = SimpleNamespace(score=lambda context, candidates: [1 / len(word) for word in candidates.words])

    @rerank.hookimpl
    def rerank_register(registry):
        registry.scorer("free", lambda: short)
        registry.scorer("fixed", lambda: short, fixed_weight=True)

    texts, scorers = {"text": babble(200), "dev": babble(30, 1)}, {"ngram": 1, "free": 2, "fixed": 2}
    plugins = [SimpleNamespace(rerank_register=rerank_register)]
    parts = rerank.load(trained(texts, plugins, scorers=scorers), plugins=plugins).suggest("a ab")[0].parts
    assert parts["fixed"] < parts.get("free", 0) - 0.5
