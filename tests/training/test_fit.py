import json
import random
import shlex
import shutil
import time
import zlib
from pathlib import Path

import numpy as np
import pytest

import rerank
from rerank.evaluation.figures import evaluate
from rerank.training.newton import minimise

PAIRS = """\
import json
class Pairs:
    def __init__(self, lift=9): self.lift = lift
    def train(self, corpus):
        self.seen = sorted({f"{a.key} {b.key}" for s in corpus.sentences() for a, b in zip(s, s[1:])})
    def save(self, path): path.write_text(json.dumps(self.seen))
    def load(self, path): self.seen = set(json.loads(path.read_text()))
    def score(self, context, candidates):
        last = context.tokens[-1].key if context.tokens else ""
        return [self.lift if f"{last} {key}" in self.seen else 1 for key in candidates.keys]
"""


@pytest.fixture(scope="module")
def base(trained, babble):
    return trained(babble(600), ngram={"order": 2})


@pytest.fixture(autouse=True)
def texts(tmp_path, monkeypatch, babble):
    monkeypatch.chdir(tmp_path)
    for seed, name in enumerate(("train", "dev", "test"), 1):
        lines = babble(40, seed).splitlines()
        Path(f"{name}.txt").write_text("".join(f"{line} dad gag\n" for line in lines))
    Path("mine.py").write_text(PAIRS)


def lines_of(name):
    return Path(name).read_text().splitlines()


def ksr(model, text, **choices):
    return evaluate(rerank.load(model, strict=True, **choices), lines_of(text), keypad=False).ksr


def noise(context, candidates):
    return [random.Random(zlib.crc32(f"{context.text} {key}".encode())).random() for key in candidates.keys]


def told(lines, miss=0.01):
    def oracle(context, candidates):
        before = context.text.removesuffix(context.typed)
        return [
            1 if any(f"{line} ".startswith(f"{before}{key} ") for line in lines) else miss
            for key in candidates.keys
        ]

    return oracle


class Proposer:
    def generate(self, context, limit):
        return [word for word in ("zebra", "gag") if word.startswith(context.prefix) and not context.keys]

    def score(self, context, candidates):
        return [1e4 if key == "zebra" and context.words[-1:] == ("gag",) else 1 for key in candidates.keys]


class OnlyProposes:
    generate = Proposer.generate


def test_noise_is_no_help(base):
    report = rerank.fit("noise", noise, model=base, dev="dev.txt")
    assert report.weight < 0.15 and report.verdict == "no help" and "does not help" in str(report)
    assert report.base_ksr == ksr(base, "dev.txt") and "cross-fitted" in report.measured_on


@pytest.mark.parametrize("miss", [0.01, pytest.param(0, marks=pytest.mark.slow)])
def test_being_told_the_answer_helps(base, miss):
    report = rerank.fit("oracle", told(lines_of("dev.txt"), miss), model=base, dev="dev.txt")
    assert report.helps and 0 < report.low < report.difference < report.high and report.p < 0.01
    assert all(line.keys_saved == sum(line.words.values()) > 0 for line in report.helped) and report.helped


@pytest.mark.slow
def test_no_line_is_measured_at_a_weight_that_it_set(base):
    report = rerank.fit("oracle", told(lines_of("dev.txt")[::2]), model=base, dev="dev.txt", output="all")
    keys = 0
    for own, other in ((0, 1), (1, 0)):
        Path("half.txt").write_text("\n".join(lines_of("dev.txt")[other::2]))
        scorer = told(lines_of("dev.txt")[::2])
        rerank.fit("oracle", scorer, model=base, dev="half.txt", output="half")
        predictor = rerank.load("half", add_scorers={"oracle": scorer})
        keys += evaluate(predictor, lines_of("dev.txt")[own::2], keypad=False).keys
    assert report.ksr == pytest.approx(100 * (1 - keys / len(Path("dev.txt").read_text())))


@pytest.mark.parametrize("kind", [Proposer, pytest.param(OnlyProposes, marks=pytest.mark.slow)])
def test_a_generator_s_figures_are_those_of_evaluate(base, kind):
    for name in ("dev.txt", "test.txt"):
        Path(name).write_text(Path(name).read_text().replace("\n", " zebra\n"))
    report = rerank.fit("more", kind, model=base, dev="dev.txt", test="test.txt", output="out")
    assert report.ksr == ksr("out", "test.txt", add_scorers={"more": kind}) > report.base_ksr
    assert report.base_ksr == ksr(base, "test.txt") and report.weight_is_fitted == (kind is Proposer)
    assert rerank.fit("more", kind, model=base, dev="dev.txt").base_ksr == ksr(base, "dev.txt")


@pytest.mark.slow
def test_a_linear_mix_is_fitted_too(trained, babble):
    model, oracle = trained(babble(300), mix="linear"), told(lines_of("dev.txt") + lines_of("test.txt"))
    report = rerank.fit("oracle", oracle, model=model, dev="dev.txt", test="test.txt", output="out")
    assert report.helps and report.ksr == ksr("out", "test.txt", add_scorers={"oracle": oracle})


def test_the_time_is_the_scorer_s_own(base, monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])

    def slow(context, candidates):
        now[0] += 0.002
        yield from [1] * len(candidates)

    report = rerank.fit("slow", slow, model=base, dev="dev.txt", dev_words=50)
    assert 1.5 < report.added_ms < 2.001 and report.base_ms == pytest.approx(0, abs=1e-6)


def test_the_command_saves_a_folder_that_other_commands_take(base, cli, refusal):
    before = {path: path.read_bytes() for path in base.iterdir()}
    flags = ["--plugin", "mine.py", "-m", base, "--dev", "dev.txt", "--test", "test.txt", "-o", "out"]
    fitted = json.loads(
        cli("fit", "pairs", "--train", "train.txt", "--option", "lift=20", "--json", *flags).out
    )
    typed = json.loads(cli("evaluate", "test.txt", "-m", "out", "--plugin", "mine.py", "--json").out)
    assert fitted["ksr"] == typed["ksr"] and fitted["verdict"] == "helps"
    assert {path.name for path in Path("out").iterdir()} == {"manifest.json", "CARD.md", "pairs.bin"}
    assert before == {path: path.read_bytes() for path in base.iterdir()}
    assert json.loads(Path("out/manifest.json").read_text())["components"]["pairs"]["options"] == {"lift": 20}
    assert "Pass --plugin mine.py" in refusal("suggest", "a ", "-m", "out")
    assert "pairs, from mine.py" in cli("info", "out").out
    assert cli("export", "out").out == cli("export", base).out
    assert rerank.find_model("out", "ngram.safetensors") == base / "ngram.safetensors"


def test_without_training_text_the_halves_of_dev_are_kept_apart(base, cli):
    Path("dev.txt").write_text("a b\n" * 10 + "c d\n" * 10)
    printed = cli("fit", "pairs", "--plugin", "mine.py", "-m", base, "--dev", "dev.txt", "-o", "out").out
    assert json.loads(Path("out/pairs.bin").read_text()) == ["a b"] and "20 words in 10 lines" in printed
    assert cli(*shlex.split(printed.partition("To use it: rerank ")[2])).code == 0


@pytest.mark.slow
def test_the_corpus_is_in_the_base_s_terms(base):
    class Looks:
        def __init__(self, host):
            self.vocabulary = host.vocabulary

        def train(self, corpus):
            for sentences, ids, (rows, choices) in corpus.map(
                lambda p: (p.sentences(), p.ids(), p.choices(3)), ""
            ):
                assert ids.tolist() == [
                    self.vocabulary.id_of(token.key) for each in sentences for token in each
                ]
                assert len(rows) and (choices[:, 0] == ids[rows]).all()
                assert (choices >= self.vocabulary.first_word).all()
                self.looked = len(ids)

        def save(self, path):
            path.write_text(str(self.looked))

        def load(self, path): ...

        def score(self, context, candidates):
            return [1] * len(candidates)

    rerank.fit("looks", Looks, model=base, train="train.txt", dev="dev.txt", dev_words=20, output="out")
    assert int(Path("out/looks.bin").read_text()) == len(Path("train.txt").read_text().split())


def test_a_base_is_found_after_a_move_and_refused_once_changed(base, tiny):
    shutil.copytree(base, "both/base")
    Path("both/base/CARD.md").write_text("# Base\nThanks to the corpus's makers.")
    quickly = {"dev": "dev.txt", "dev_words": 20}
    rerank.fit("one", noise, model="both/base", output="both/one", **quickly)
    Path("noisy.py").write_text("def one(context, candidates): return [1] * len(candidates)")
    rerank.fit("two", noise, model="both/one", output="both/two", plugins=["noisy.py"], **quickly)
    assert "Thanks to the corpus's makers." in Path("both/two/CARD.md").read_text()
    shutil.copytree("both/two", "alone")
    assert rerank.load("alone", add_scorers={"one": noise, "two": noise}).suggest("a ")
    with pytest.raises(rerank.RerankError, match="being extended"):
        rerank.fit("three", noise, model="both/one", output="both/base", **quickly)
    Path("both").rename("moved")
    assert rerank.find_model("moved/two")
    with pytest.raises(rerank.RerankError, match="which is missing"):
        rerank.load("alone")
    shutil.rmtree("moved/base")
    shutil.copytree(tiny, "moved/base")
    with pytest.raises(rerank.RerankError, match="another version"):
        rerank.load("moved/two")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("set(json.loads(path.read_text()))", "json.loads(path.read_text())['k']", "line 7 while loading what"),
        ("path.write_text", "path.with_suffix('.npy').write_text", "saved nothing as pairs.bin"),
        ("corpus.sentences()", "json.loads('{')", "JSONDecodeError at mine.py, line 5 while training: Expecting"),
        ("if context.tokens else \"\"", "", "IndexError at mine.py, line 9: tuple index out of range"),
        ("def save", "def keep_it", "has train but no save"),
        ("class Pairs:", "class Pairs", "mine.py, line 2: expected ':'"),
    ],
)  # fmt: skip
def test_a_mistake_is_named_and_nothing_is_saved(base, refusal, old, new, expected):
    Path("mine.py").write_text(PAIRS.replace(old, new))
    assert expected in refusal(
        "fit", "pairs", "--plugin", "mine.py", "-m", base, "--dev", "dev.txt", "-o", "out"
    )
    assert not list(Path().glob("*out*"))


@pytest.mark.slow
def test_the_command_that_an_error_recommends_works(base, cli, refusal):
    advice = refusal("suggest", "a ", "-m", base, "--plugin", "mine.py", "--add-scorer", "pairs")
    words = shlex.split(advice.partition("Train it: rerank ")[2])
    filled = {"--model": base, "--train": "train.txt", "--dev": "dev.txt", "-o": "out"}
    assert (
        cli(*[filled.get(before, word) for before, word in zip(["", *words], words, strict=False)]).code == 0
    )


def test_doubtful_texts_are_warned_of(base, cli, trained):
    shutil.copy("dev.txt", "copy.txt")
    with pytest.warns(rerank.RerankWarning, match="both the dev and the test"):
        rerank.fit("noise", noise, model=base, dev="dev.txt", test="copy.txt", dev_words=20)
    Path("ru.txt").write_text("это мой дом\n" * 3, "utf-8")
    assert "mostly in the Cyrillic script" in cli("evaluate", "ru.txt", "-m", base).err
    assert "Set --language" in cli("train", "ru.txt", "--scorer", "ngram", "-o", "ru").err
    assert "layout has no keys" in cli("evaluate", "ru.txt", "-m", "ru").err
    assert not cli("evaluate", "dev.txt", "-m", base).err


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_newton_s_method_agrees_with_scipy(seed):
    optimize = pytest.importorskip("scipy.optimize")
    rng = np.random.default_rng(seed)
    size = rng.integers(2, 7)
    features = rng.normal(size=(200, size)) @ rng.normal(size=(size, size)) * rng.choice([0.1, 1, 100], size)

    def objective(weights):
        margins = features @ weights - 1
        gradient = features.T @ np.exp(-np.logaddexp(0, -margins)) + 2 * (weights - 1)
        return np.logaddexp(0, margins).sum() + ((weights - 1) ** 2).sum(), gradient

    found = minimise(objective, np.ones(size), np.zeros(size))
    peer = optimize.minimize(objective, np.ones(size), jac=True, bounds=[(0, None)] * size)
    assert found.min() >= 0 and objective(found)[0] <= peer.fun + 1e-3


@pytest.mark.slow
def test_a_treebank_of_another_language_is_warned_of(data, cli):
    Path("en.txt").write_text("\n".join(lines_of(data / "eval/en/aac-dev.txt")))
    for language, name in (("sv", "sv_talbanken"), ("en", "en_ewt")):
        trees = "\n".join(rerank.read_lines(data / f"treebanks/{name}-dev.conllu.xz")).split("\n\n")
        Path("trees.conllu").write_text("\n\n".join(trees[:60]) + "\n\n", "utf-8")
        done = cli("train", "en.txt", "--scorer", "pos", "--treebank", "trees.conllu", "-o", language)
        assert done.code == 0 and ("another language" in done.err) == (language == "sv")
