"""Checks an installed or frozen rerank: its kernels are compiled, and each model suggests with all its plugins."""

import tempfile
import warnings
from pathlib import Path

import rerank
from rerank.ngram import search

warnings.simplefilter("error")
assert not search.__file__.endswith((".py", ".pyc")), "the kernels are not compiled"
for model in ("en-compact", "de", "es", "fr", "sv", "ta"):
    assert rerank.load(model, strict=True).suggest(""), model

with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    predictor = rerank.load("en", profile=Path(folder, "profile.db"), strict=True)
    predictor.learn("I feed Zorbix")
    assert "Zorbix" in [each.word for each in predictor.suggest("I feed Zor")]
    assert predictor.correct("recieve", context="Did you ")[0].word == "receive"
    assert "u" in predictor.next_letters("q")
    words = [each.word for each in predictor.suggest("I would like a cup of ")]
    assert "tea" in words
    print(*words)
