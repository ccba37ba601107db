import pytest

import rerank


def test_a_network_is_carried_over_by_word(trained, english):
    """The odds between known words do not depend on what else the vocabulary has."""
    text = "I would like a cup of tea.\nI would like a cup of coffee.\nI like a zorbulous cup.\n"
    carried = rerank.load(trained(text, scorers={"ngram": 1, "neural": {"carry_over": "en"}}), strict=True)

    def odds(predictor):
        parts = {each.word: each.parts for each in predictor.suggest("I would like a cup of ", 1000)}
        weight = predictor._host.manifest.weights["keyboard"]
        logs = [
            parts[word]["neural"] / weight["neural"] + parts[word]["ngram"] / weight["ngram"]
            for word in ("tea", "coffee")
        ]
        return logs[0] - logs[1]

    assert odds(carried) == pytest.approx(odds(english), abs=0.1)
    assert carried.suggest("I like a zor")[0].word == "zorbulous"
