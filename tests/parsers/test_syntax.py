"""Training, model files, and whole sentences."""

import random
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import rerank_parsers
from rerank import RerankError, load_arrays, save_arrays
from rerank_parsers import Sentence, Syntax, Word, attachment_scores
from rerank_parsers.treebank.sentence import find_tree_fault


def scores(syntax, gold, **options):
    return attachment_scores(gold, [syntax.parse(sentence, **options) for sentence in gold])


@pytest.fixture
def toy_file(toy, tmp_path):
    toy.save(tmp_path / "toy.safetensors")
    return tmp_path / "toy.safetensors"


@pytest.mark.parametrize("beam", [1, 8])
def test_a_regular_language_is_learned(toy, toy_held_out, beam):
    bare = [Sentence.from_forms(word.form for word in sentence.words) for sentence in toy_held_out]
    assert min(attachment_scores(toy_held_out, [toy.parse(each, beam=beam) for each in bare])[:4]) > 99


@pytest.mark.parametrize("case", [str.lower, str.upper, str.title])
def test_unknown_words_in_any_case(toy, case):
    parsed = toy.parse(Sentence.from_forms(case("the zebras greet the old wizard .").split()))
    assert [word.head for word in parsed.words] == [2, 3, 0, 6, 6, 3, 3]
    assert parsed.words[1][1:5] == ("zebra", "NOUN", "_", "Number=Plur")


def test_kept_tags_stay_and_missing_ones_are_predicted(toy):
    words = (
        Word("the"),
        Word("dogs", "hound", "MYSTERY", misc="a=b"),
        Word("help", upos="VERB", feats="Odd=Yes"),
    )
    parsed = toy.parse(Sentence(words, ("# note",)), keep_tags=True)
    assert parsed.comments == ("# note",)
    assert parsed.words[0].upos == "DET"
    assert [word._replace(head=None, deprel="_") for word in parsed.words[1:]] == [*words[1:]]


@pytest.mark.parametrize("beam", [1, 3, 64])
def test_any_words_give_one_tree(toy, beam):
    rng = random.Random(beam)
    for size in [*range(1, 30), 300]:
        forms = rng.choices(["the", "dog", "helps", "near", ".", "n't", "9", "😀", ""], k=size)
        words = toy.parse(Sentence.from_forms(forms), beam=beam).words
        assert find_tree_fault(words) is None
        assert [word.deprel for word in words if word.head == 0] == ["root"]
        assert sum(word.deprel == "root" for word in words) == 1


def test_no_words_and_no_beam(toy):
    assert toy.parse(Sentence(())) == Sentence(())
    with pytest.raises(RerankError, match="beam"):
        toy.parse(Sentence(()), beam=0)


def test_crossing_arcs_are_learned():
    columns = zip(
        ["a", "man", "came", "who", "sang"],
        ["DET", "NOUN", "VERB", "PRON", "VERB"],
        [2, 3, 0, 5, 2],
        strict=True,
    )
    labels = iter(["det", "nsubj", "root", "nsubj", "acl"])
    sentence = Sentence(
        tuple(Word(form, form, upos, head=head, deprel=next(labels)) for form, upos, head in columns)
    )
    assert Syntax.train([sentence] * 20, "en").parse(sentence) == sentence


def test_thirty_sentences_without_lemmas_or_features(toy_treebank, toy_held_out):
    bare = [
        each._replace(words=tuple(word._replace(lemma="_", feats="_") for word in each.words))
        for each in toy_treebank[:30]
    ]
    syntax = Syntax.train(bare, "en")
    assert syntax.tags == syntax.upos
    assert syntax.lemma("Dogs", 0) == "dogs"
    assert scores(syntax, toy_held_out).las > 90


def test_a_treebank_of_one_word():
    syntax = Syntax.train([Sentence((Word("hi", upos="INTJ", head=0, deprel="root"),))], "en")
    assert [word.upos for word in syntax.parse(Sentence.from_forms(["oh", "hi"])).words] == ["INTJ", "INTJ"]


def test_the_theses_feature_models_train(toy_treebank, toy_held_out):
    syntax = Syntax.train(toy_treebank, "en", features="FM2", label_features="FM3")
    assert scores(syntax, toy_held_out, keep_tags=True).las > 95


@pytest.mark.parametrize(
    ("sentences", "cause"),
    [
        ([], "no sentences"),
        ([Sentence.from_forms(["bare"])], "Sentence 1 .* without HEAD"),
        ([Sentence((Word("loop", upos="X", head=1),))], "lead back"),
    ],
)
def test_unusable_treebanks(sentences, cause):
    with pytest.raises(RerankError, match=cause):
        Syntax.train(sentences, "en")


def test_real_english_is_learned_from_little(english, english_dev):
    assert scores(english, english_dev[300:], keep_tags=True).las > 65
    assert scores(english, english_dev[300:]).upos > 78


def test_the_file_keeps_within_its_limit(toy_treebank, toy_file):
    limit = toy_file.stat().st_size - 2000
    Syntax.train(toy_treebank, "en", max_bytes=limit).save(toy_file)
    assert toy_file.stat().st_size <= limit
    with pytest.raises(RerankError, match="max_bytes"):
        Syntax.train(toy_treebank, "en", max_bytes=1000)


def test_training_again_gives_the_same_bytes(toy_treebank, toy_file, tmp_path):
    Syntax.train(toy_treebank, "en").save(tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == toy_file.read_bytes()


def test_damaged_and_foreign_files_are_refused(toy_file, tmp_path):
    arrays, details = load_arrays(toy_file)
    save_arrays(tmp_path / "foreign", {"x": np.zeros(1)})
    save_arrays(tmp_path / "wild", {**arrays, "labels.buckets": arrays["labels.buckets"] + 10**6}, details)
    (tmp_path / "cut").write_bytes(toy_file.read_bytes()[:-100])
    for name in ("foreign", "wild", "cut", "missing"):
        with pytest.raises(RerankError, match=name):
            Syntax.load(tmp_path / name)


EXERCISE = """
def exercise(syntax):
    from rerank_parsers import Sentence
    tokens = "The dog's old cats don't near greet the . 42 birds".split() * 6
    prefix = syntax.start()
    for token in tokens:
        prefix = syntax.advance(prefix, token)
    extended = syntax.extend(prefix, tokens[:5], range(5))
    parsed = syntax.parse(Sentence.from_forms(tokens), beam=3)
    annotated = [column.tolist() for column in syntax.annotate([tokens])]
    return repr((parsed, prefix.stack, extended.probabilities.tolist(), extended.head_words, annotated))
"""


def test_a_loaded_model_runs_the_same_uncompiled_and_imports_nothing_heavy(toy, toy_file, tmp_path):
    source = Path(rerank_parsers.__file__).parent
    shutil.copytree(source, tmp_path / source.name, ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    program = f"""{EXERCISE}
import sys, rerank_parsers
assert rerank_parsers.kernels.beam.__file__.endswith(".py")
print(ascii(exercise(rerank_parsers.Syntax.load(sys.argv[1]))))
assert not {{"scipy", "sklearn", "liblinear", "stanza", "torch"}} & set(sys.modules)
"""
    run = subprocess.run(
        [sys.executable, "-c", program, toy_file], cwd=tmp_path, capture_output=True, text=True
    )
    here = {}
    exec(EXERCISE, here)
    assert (run.stderr, run.stdout.strip()) == ("", ascii(here["exercise"](toy)))
