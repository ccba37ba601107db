"""Files whose checksums match, but whose arrays do not fit. Reading past an array would kill this process."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest

import rerank
from rerank.model.folder import open_model, seal

MODEL = Path(__file__).parents[1] / "released" / "model-1"
HARMS = {
    "empty": lambda array, rng: array[:0],
    "short": lambda array, rng: array[: len(array) // 3],
    "full": lambda array, rng: np.frombuffer(b"\xff" * array.nbytes, array.dtype).reshape(array.shape),
    "zero": lambda array, rng: np.zeros_like(array),
    "random": lambda array, rng: np.frombuffer(rng.bytes(array.nbytes), array.dtype).reshape(array.shape),
}


def harmed(folder, file, name, harm):
    manifest, (arrays, details) = open_model(MODEL), rerank.load_arrays(MODEL / file)
    (folder / file).unlink()
    rerank.save_arrays(
        folder / file, arrays | {name: HARMS[harm](arrays[name], np.random.default_rng(0))}, details
    )
    seal(folder, manifest)
    return folder


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda file: None)
    return shutil.copytree(MODEL, tmp_path / "model")


@pytest.mark.parametrize("file", sorted(path.name for path in MODEL.glob("*.safetensors")))
def test_no_array_can_crash_the_process(folder, file):
    refusals = 0
    for name in rerank.load_arrays(MODEL / file)[0]:
        for harm in HARMS:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                try:
                    predictor = rerank.load(harmed(folder, file, name, harm), strict=True)
                    for text in ("", "the nurse ", "Please opem"):
                        predictor.suggest(text)
                    predictor.check("the windoe zzyzx")
                    predictor.next_letters("the w")
                except rerank.RerankError:
                    refusals += 1
    assert refusals


@pytest.mark.parametrize(
    ("file", "name"), [("ngram.safetensors", "entry_word"), ("spelling.safetensors", "singles")]
)
def test_a_short_array_is_reported_as_damage_to_its_file(folder, file, name):
    with pytest.raises(rerank.RerankError, match=f"{file} is damaged"):
        rerank.load(harmed(folder, file, name, "short"), strict=True).suggest("Please opem")
