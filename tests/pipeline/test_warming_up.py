import subprocess
import sys

import pytest

import rerank


class Indexed:
    warmed = 0

    def warm_up(self):
        self.warmed += 1

    def score(self, context, candidates):
        return [1.0] * len(candidates)


@pytest.mark.parametrize("lazy", [False, True])
def test_loading_warms_a_plugin_up_once_unless_lazy(lazy, tiny):
    rerank.load(tiny, add_scorers={"indexed": (scorer := Indexed())}, lazy=lazy).suggest("a ")
    assert scorer.warmed == (0 if lazy else 1)


def test_a_failure_to_warm_up_is_a_plugins_fault(tiny):
    class Broken(Indexed):
        def warm_up(self):
            raise KeyError

    with pytest.warns(rerank.RerankWarning, match="broken"):
        assert rerank.load(tiny, add_scorers={"broken": Broken}).suggest("a ")
    with pytest.raises(rerank.PluginError, match="broken"):
        rerank.load(tiny, add_scorers={"broken": Broken}, strict=True)


def test_no_keystroke_imports_anything():
    program = """
import sys, rerank
predictor, text = rerank.load("en"), "Did you recieve the well-known mesage?"
before = set(sys.modules)
for end in range(len(text)):
    predictor.suggest(text[:end]), predictor.next_letters(text[:end])
predictor.suggest("I ", keys="466378"), predictor.check(text)
print(*set(sys.modules) - before)
"""
    assert subprocess.check_output([sys.executable, "-c", program]).split() == []
