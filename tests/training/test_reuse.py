import pytest

import rerank
from rerank.training.recipe import parse_recipe
from rerank.training.trainer import train


@pytest.fixture
def build(tmp_path, sample, plugin):
    """build(name, reuse, **recipe) trains a model, and gives the tags of the plugins that were trained for it."""
    trained = []
    (tmp_path / "text.txt").write_text(sample, "utf-8")

    class Shared:
        def __init__(self, tag="shared"):
            self.tag = tag

        def train(self, corpus):
            trained.append(self.tag)

        def save(self, path):
            path.write_text(self.tag)

        def load(self, path):
            assert path.read_text() == self.tag

    class Tagged(Shared):
        def __init__(self, host, tag, shares=False):
            self.tag = tag
            if shares:
                host.component("shared")

        def score(self, context, candidates):
            return [1] * len(candidates)

    plugins = [plugin(scorer={"tagged": Tagged}, resource={"shared": Shared})]

    def run(name, reuse=None, tags="a", **recipe):
        trained.clear()
        scorers = {tag.lower(): {"kind": "tagged", "tag": tag, "shares": tag == "a"} for tag in tags}
        content = {"sources": {"text": {"files": [str(tmp_path / "text.txt")]}}, "scorers": scorers, **recipe}
        train(
            parse_recipe(content, "test"), tmp_path / name, plugins=plugins, reuse=reuse and tmp_path / reuse
        )
        rerank.load(tmp_path / name, plugins=plugins, strict=True)
        return sorted(trained)

    return run


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_only_new_and_changed_scorers_are_trained(build, tmp_path):
    assert build("old", tags="abc") == ["a", "b", "c", "shared"]
    assert build("reused", "old", tags="aBd") == ["B", "d"]
    build("fresh", tags="aBd")
    assert contents(tmp_path / "reused") == contents(tmp_path / "fresh")


def test_a_model_can_be_reused_in_its_own_place(build):
    build("model")
    assert build("model", "model", tags="ab") == ["b"]


def test_a_changed_resource_has_every_scorer_trained(build):
    build("old")
    assert build("new", "old", resources={"shared": {"tag": "other"}}) == ["a", "other"]
    assert build("newer", "new", resources={"shared": {"tag": "third"}}) == ["a", "third"]


def test_other_settings_or_words_are_refused(build, tmp_path):
    build("old")
    with pytest.raises(rerank.RerankError, match="other settings for 'ngram'"):
        build("new", "old", ngram={"order": 2})
    (tmp_path / "text.txt").write_text("Quite another text.")
    with pytest.raises(rerank.RerankError, match="other words"):
        build("new", "old")
    assert not (tmp_path / "new").exists()
