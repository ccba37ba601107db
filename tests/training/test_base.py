"""Recipes that extend a ready model."""

import json

import pytest

import rerank
from rerank.model.folder import open_model


class Lines:
    """Keeps the lines that it was trained on, with each source's weight."""

    trains_further = True

    def __init__(self, note=""):
        self.seen = []

    def train(self, corpus):
        for source, lines in corpus.map(lambda passage: (passage.source, passage.lines()), "Reading"):
            self.seen.append([corpus.source_weights[source], lines])

    def save(self, path):
        path.write_text(json.dumps(self.seen))

    def load(self, path):
        self.seen = json.loads(path.read_text())

    def score(self, context, candidates):
        return [9.0 if key == "glass" else 1.0 for key in candidates.keys]


@pytest.fixture
def extend(trained, plugin):
    def build(base, texts, scorers, **recipe):
        return trained(texts, [plugin(scorer={"lines": Lines})], base=str(base), scorers=scorers, **recipe)

    return build


def test_a_plugin_reads_each_source_as_written_and_can_go_on_from_its_file(tiny, extend):
    texts = {"a": "Hi,  you!\r\nHello.\r\n\r\n\r\nTea?\r\n", "b": "No.\n"}
    first = extend(tiny, texts, {"lines": 1}, source={"a": {"weight": 3}, "b": {"weight": 1}})
    seen = [[0.75, ["Hi,  you!", "Hello.", "", "Tea?"]], [0.25, ["No."]]]
    assert json.loads((first / "lines.bin").read_text()) == seen
    assert list(open_model(first).files) == ["lines.bin"]
    second = extend(first, "Yes.", {"lines": {"note": "again"}})
    assert json.loads((second / "lines.bin").read_text()) == [*seen, [1, ["Yes."]]]
    assert not open_model(extend(first, "Yes.", {"lines": 0.5})).files


def test_the_weights_are_fitted_together(tiny, extend, plugin, tmp_path):
    (tmp_path / "dev.txt").write_text("I would like a glass\n" * 40)
    model = extend(tiny, "Yes.", {"lines": 0.01}, tuning={"files": [str(tmp_path / "dev.txt")]}, candidates=7)
    assert open_model(model).weights["keyboard"]["lines"] > 0.1
    assert open_model(model).candidates == 7
    predictor = rerank.load(model, plugins=[plugin(scorer={"lines": Lines})])
    assert predictor.suggest("I would like a ")[0].word == "glass"


def test_what_the_base_has_settled_is_refused(tiny, extend):
    with pytest.raises(rerank.RerankError, match="the base has settled ngram"):
        extend(tiny, "Yes.", {"lines": 1}, ngram={"order": 2})
