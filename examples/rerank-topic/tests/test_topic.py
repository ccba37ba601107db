import subprocess
import sys
from pathlib import Path

import rerank_topic

import rerank
from rerank.testing import check_plugin


def test_conforms():
    check_plugin(rerank_topic)


def test_it_is_fitted_onto_the_shipped_model(tmp_path):
    report = rerank.fit("topic", dev=Path(__file__).parents[1] / "diary.txt", output=tmp_path)
    assert report.verdict == "too little text"
    assert "garden" in (tmp_path / "topic.json").read_text()


def test_a_distant_word_decides(tmp_path):
    text = Path(__file__).parents[1] / "diary.txt"
    subprocess.run(
        [sys.executable, "-m", "rerank", "train", text, "-o", tmp_path, "--scorer", "topic"], check=True
    )
    predictor = rerank.load(tmp_path)
    assert predictor.suggest("The garden is dry, so I will get the w")[0].word == "water"
    assert predictor.suggest("My shopping is done, so I will get the w")[0].word == "wallet"
