"""Against real Stanza, with tiny models trained on the spot. `pytest -m "not stanza"` leaves these out."""

import importlib
import socket

import pytest

import rerank
from rerank import RerankError
from rerank_parsers import Syntax, annotate_with_stanza, attachment_scores

pytestmark = [pytest.mark.stanza, pytest.mark.filterwarnings("ignore")]

SMALL_NETWORK = (
    "--no_pretrain --no_char --hidden_dim 32 --deep_biaff_hidden_dim 32 --word_emb_dim 16 --tag_emb_dim 8 "
    "--num_layers 1 --dropout 0 --word_dropout 0 --word_cutoff 1 --optim adam --lr 0.02 --batch_size 300 "
    "--max_steps 60 --eval_interval 60 --augment_nopunct 0"
)


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("Stanza tried to go online"))


@pytest.fixture(scope="module")
def stanza():
    return pytest.importorskip("stanza", reason="the [stanza] extra is not installed")


def text_of(sentence):
    return " ".join(token for token, _ in sentence.tokens())


def token_ends(sentence):
    """The tokeniser's labels: 1 ends a token, 2 a sentence, and 3 a token of several words."""
    ends = ("0" * (len(token) - 1) + ("3" if words[1:] else "1") for token, words in sentence.tokens())
    return "0".join(ends)[:-1] + "2"


@pytest.fixture(scope="module")
def tiny_models(stanza, toy_treebank, tmp_path_factory):
    """Options for a pipeline of five processors that know the toy grammar."""
    folder = tmp_path_factory.mktemp("stanza")
    (folder / "resources.json").write_text("{}")
    (folder / "mwt.json").write_text("[]")
    (folder / "text").write_text("\n\n".join(map(text_of, toy_treebank)) + "\n\n")
    (folder / "ends").write_text("\n\n".join(map(token_ends, toy_treebank)) + "\n\n")
    (folder / "toy.conllu").write_text("".join(sentence.to_conllu() for sentence in toy_treebank))
    treebank = "--train_file toy.conllu --eval_file toy.conllu --output_file out.conllu"
    trainers = {
        "tokenize": (
            "tokenizer",
            "--lang en --txt_file text --label_file ends --dev_txt_file text --dev_label_file ends "
            "--conll_file out.conllu --mwt_json_file mwt.json --dev_conll_gold toy.conllu --lr0 0.02 "
            "--steps 150 --eval_steps 150 --hidden_dim 16 --emb_dim 8 --max_seqlen 100 --batch_size 8",
        ),
        "mwt": ("mwt_expander", f"{treebank} --gold_file toy.conllu --dict_only"),
        "pos": ("tagger", f"{treebank} {SMALL_NETWORK}"),
        "lemma": ("lemmatizer", f"{treebank} --dict_only"),
        "depparse": ("parser", f"{treebank} {SMALL_NETWORK} --no_checkpoint --deep_biaff_output_dim 16"),
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for name, (module, options) in trainers.items():
            arguments = f"{options} --shorthand en_toy --save_dir models --save_name {name}.pt"
            importlib.import_module(f"stanza.models.{module}").main(arguments.split())
    paths = {f"{name}_model_path": str(folder / "models" / f"{name}.pt") for name in trainers}
    return {"dir": str(folder), "allow_unknown_language": True, "processors": ",".join(trainers), **paths}


def test_plain_text_trains_the_whole_stack(tiny_models, toy_treebank, toy_held_out):
    lines = ["", *map(text_of, toy_treebank), " \t "]
    treebank = annotate_with_stanza(lines, "en", **tiny_models)
    assert [each.multiword_tokens for each in treebank] == [each.multiword_tokens for each in toy_treebank]

    syntax = Syntax.train(treebank, "en")
    assert min(attachment_scores(toy_held_out, map(syntax.parse, toy_held_out))[:4]) > 90
    assert "NOUN|Number=Plur" in syntax.tags
    assert syntax.split("doesn't") == ("does", "n't")


def test_a_recipe_can_name_stanza_in_place_of_a_treebank(tiny_models, toy_treebank, trained):
    text = "\n".join(map(text_of, toy_treebank))
    model = trained(
        text, scorers={"ngram": 1, "dependency": 1}, resources={"syntax": {"stanza": tiny_models}}
    )
    assert "NOUN" in Syntax.load(model / "syntax.safetensors").upos
    assert rerank.load(model, strict=True).suggest("the dog ")[0].parts["dependency"] != 0


def test_missing_models_are_not_fetched_unasked(stanza, tmp_path):
    with pytest.raises(RerankError, match=r"^Stanza cannot load models for 'fi' .* Allow the download"):
        annotate_with_stanza(["Hei."], "fi", dir=str(tmp_path))


def test_a_download_is_passed_on_when_asked_for(stanza, monkeypatch):
    def no_connection(language, download_method, **_):
        raise ConnectionError(
            f"offline, with {stanza.pipeline.core.normalize_download_method(download_method)}"
        )

    monkeypatch.setattr(stanza, "Pipeline", no_connection)
    with pytest.raises(RerankError, match=r"REUSE_RESOURCES.*Check the language code and the connection"):
        annotate_with_stanza(["Hei."], "fi", download=True)
