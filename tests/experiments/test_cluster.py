"""A real Dask cluster of two worker processes, on this machine's loopback address."""

import os
import socket
from pathlib import Path

import pytest

from rerank.training import chunks, preparation, trainer, workers
from rerank.training.ngrams import shards
from rerank.training.recipe import Locator, parse_recipe

distributed = pytest.importorskip("distributed", reason="needs the [dask] extra")
pytestmark = [pytest.mark.cluster, pytest.mark.filterwarnings("default")]


@pytest.fixture(scope="module")
def cluster():
    settings = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with distributed.LocalCluster(**settings) as running:
        yield running


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("victim", [None, "encode", "_totals", "annotate"])
def test_a_model_has_the_same_bytes_though_a_worker_is_killed(cluster, babble, tmp_path, monkeypatch, victim):
    for module in (chunks, preparation):
        monkeypatch.setattr(module, "CHUNK_CHARACTERS", 8000)
    monkeypatch.setattr(shards, "ROWS_PER_SHARD", 2000)
    (tmp_path / "text.txt").write_text(babble(2000))
    recipe = parse_recipe({"sources": {"text": {"files": ["text.txt"]}}}, "test")
    trainer.train(recipe, tmp_path / "local", Locator(tmp_path), jobs=1)

    def watched(work, task):
        """The first worker to have done the victim's task dies before it can say so."""
        result, name = work(task), getattr(work, "func", work).__name__
        Path(tmp_path, f"{name}.{os.getpid()}.done").touch()
        if name == victim:
            try:
                Path(tmp_path, "killed").touch(exist_ok=False)
            except FileExistsError:
                return result
            os.kill(os.getpid(), 9)
        return result

    spread = workers.Workers.map
    monkeypatch.setattr(
        workers.Workers,
        "map",
        lambda self, work, *rest: spread(self, lambda task: watched(work, task), *rest),
    )
    with workers.using_cluster(cluster.scheduler_address, tmp_path / "spread"):
        trainer.train(recipe, tmp_path / "spread", Locator(tmp_path))
    assert contents(tmp_path / "spread") == contents(tmp_path / "local")
    assert "dependency.safetensors" in contents(tmp_path / "spread")
    assert (tmp_path / "killed").exists() == bool(victim)
    assert {path.name.split(".")[0] for path in tmp_path.glob("*.done")} >= {"encode", "_merge", "annotate"}
    assert not list(tmp_path.glob(f"*.{os.getpid()}.done"))


def test_an_experiment_gives_the_same_results_everywhere(cluster, project):
    text = """
        metrics = ["ksr", "kspc", "size"]
        [systems.mixed]
        scorers = { ngram = 1, initials.kind = "mine.py:Initials" }
        tune = "learned"
        ablate = true
    """
    with distributed.Client(cluster) as client, distributed.get_task_stream(client) as stream:
        spread = project.run(text, "--scheduler", cluster.scheduler_address, output="spread")
    assert len(stream.data) >= spread.done["column"] + spread.done["cell"]
    assert spread.results == project.run(text).results
    assert spread.results == project.run(text, "--jobs", 2, output="parallel").results


def test_a_scheduler_that_does_not_answer_is_one_line(project, refusal, monkeypatch):
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        message = refusal(
            "train", project.folder / "train.txt", "-o", project.folder / "m", "--scheduler", address
        )
    assert f"No Dask scheduler answers at {address}" in message
