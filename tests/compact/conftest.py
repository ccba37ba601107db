import pytest

from rerank.training.presets import spelled_out


@pytest.fixture(scope="session")
def compact(trained):
    """compact(text, **changes) gives a model folder by the compact recipe, without classes unless asked."""

    def build(text, **changes):
        return trained(text, **spelled_out({"extends": "compact", "scorers": {"ngram": 1}, **changes}))

    return build
