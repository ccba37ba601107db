import gzip
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rerank
from rerank.model.folder import open_model, seal
from rerank.ngram.deflation import deflate, inflate
from rerank.training.presets import spelled_out
from rerank.training.recipe import read_recipe

BOTH = ["vocabulary", "table"]


def size(folder):
    return sum(path.stat().st_size for path in folder.iterdir())


@pytest.fixture(scope="module")
def text(babble, tmp_path_factory):
    path = tmp_path_factory.mktemp("text") / "text.txt"
    path.write_text(babble(2500))
    return path


@pytest.fixture(scope="module")
def compressed(trained, sample):
    return trained(sample, ngram={"compress": BOTH})


@given(st.lists(st.integers(0, 2**32 - 1), min_size=1), st.sampled_from([8, 16, 32]))
def test_any_column_survives_deflation(cells, width):
    arrays = dict.fromkeys(["entry_word", "entry_score"], np.array(cells, "<u4"))
    widths = dict.fromkeys(arrays, width)
    assert [column.tolist() for column in inflate(deflate(arrays, widths), widths).values()] == [cells, cells]


def test_compression_changes_nothing_but_the_size(compressed, tiny, cli):
    assert (
        gzip.decompress((compressed / "vocabulary.txt.gz").read_bytes())
        == (tiny / "vocabulary.txt").read_bytes()
    )
    assert cli("export", compressed).out == cli("export", tiny).out != ""
    assert rerank.load(compressed).suggest("I would ", 50) == rerank.load(tiny).suggest("I would ", 50)


@pytest.mark.parametrize("name", ["vocabulary.txt.gz", "ngram.safetensors"])
@pytest.mark.parametrize("resealed", [False, True])
def test_a_damaged_compressed_file_is_named(name, resealed, compressed, tmp_path, refusal):
    folder = shutil.copytree(compressed, tmp_path / "model")
    manifest, content = open_model(folder), (folder / name).read_bytes()
    (folder / name).write_bytes(content[:-6] + b"damage")
    if resealed:
        seal(folder, manifest)
    assert name in refusal("suggest", "a", "--model", folder)


def test_a_plain_model_can_replace_a_compressed_one(compressed, text, tmp_path, cli):
    folder = shutil.copytree(compressed, tmp_path / "model")
    assert cli("train", text, "-o", folder, "--scorer", "ngram").code == 0
    assert rerank.load(folder).suggest("caf") == []


@pytest.mark.parametrize("limit", [5000, 12_000, 30_000])
def test_max_size_is_filled_and_not_passed(limit, text, tmp_path, cli):
    assert cli("train", text, "-o", tmp_path / "model", "--max-size", f"{limit / 1000}KB").code == 0
    assert 0.97 * limit - 300 < size(tmp_path / "model") <= limit
    assert len(rerank.load(tmp_path / "model", strict=True).suggest("a ")) == 5


def test_max_size_cuts_a_vocabulary_that_would_leave_no_room(trained, babble):
    rare = "\n".join(
        f"{a}{b}{c}x{c}{a}" for a in "hijklmnopq" for b in "rstuvwxyzabcdef" for c in "aeiouymnrstlkp"
    )
    folder = trained(babble(300) + rare, max_size=12_000)
    assert size(folder) <= 12_000
    assert 300 < len((folder / "vocabulary.txt").read_text().split()) < 1000


def test_max_size_counts_the_scorers_files(text, tmp_path, cli):
    flags = ["--recipe", "compact", "--language", "eo", "--max-size", "45KB"]
    assert cli("train", text, "-o", tmp_path / "model", *flags).code == 0
    assert (tmp_path / "model/classes.safetensors").stat().st_size > 10_000
    assert 43_000 < size(tmp_path / "model") <= 45_000


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--max-size", "1KB"], "1,000 bytes is too little"),
        (["--max-size", "12KB", "--recipe", "compact", "-l", "eo"], "classes.safetensors takes"),
        (["--max-size", "2.3"], "Write it as 2.3MB"),
        (["--max-size", "big"], "Write it as 2.3MB"),
        (["--max-size", "0"], "max_size"),
        (["--recipe", "compact", "--smoothing", "laplace"], "backs off"),
    ],
)
def test_what_cannot_be_done_is_refused(flags, said, text, tmp_path, refusal):
    assert said in refusal("train", text, "-o", tmp_path / "model", *flags)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("written", "meant"), [("2.3MB", 2_300_000), ("500 kb", 500_000), ("1MiB", 1 << 20), ("9", 9)]
)
def test_sizes(written, meant):
    assert spelled_out({"max_size": written})["max_size"] == meant


def test_a_recipe_extends_the_compact_one(tmp_path):
    path = tmp_path / "recipe.toml"
    path.write_text(
        'extends = "compact"\nsources.text.files = ["a"]\nwords.min_count = 5\nscorers.ngram = 1\n'
    )
    recipe = read_recipe(path)
    assert (recipe.words.min_count, recipe.words.limit, recipe.ngram.budgets) == (
        5,
        100_000,
        [200_000, 250_000],
    )
    assert list(recipe.scorers) == ["ngram"]
    path.write_text('extends = "compat"')
    with pytest.raises(rerank.RerankError, match="Did you mean 'compact'"):
        read_recipe(path)
