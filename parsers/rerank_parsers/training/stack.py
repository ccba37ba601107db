"""Trains every part of a model, within a limit on the size of its file."""

import json
from collections.abc import Iterator, Sequence

from rerank import RerankError, import_extra
from rerank_parsers.feature_language import FeatureModel
from rerank_parsers.kernels.classifier import Classifier
from rerank_parsers.kernels.state import State
from rerank_parsers.kernels.tagger import Tagger
from rerank_parsers.model import Model
from rerank_parsers.training.parsing import Trees
from rerank_parsers.training.tagging import TaggedCorpus
from rerank_parsers.treebank.sentence import UNSET, Sentence, find_tree_fault
from rerank_parsers.weights import ClassWeights, MoveWeights
from rerank_parsers.words.lemmatiser import Lemmatiser
from rerank_parsers.words.spelling import fold
from rerank_parsers.words.splitter import Splitter
from rerank_parsers.words.tagset import Tagset, with_implied_features

# How the classifiers share the bytes, in the order of training. What one leaves goes to those after it.
_SHARES = {
    "tagger": 18,
    "prefix_tagger": 13,
    "prefix_labels": 4,
    "prefix_moves": 18,
    "labels": 12,
    "moves": 35,
}
# Room for the arrays' names and shapes, and for the feature model being trained.
_RESERVED_BYTES = 20_000
# liblinear's C. Callers use the probabilities of `prefix_moves`, so it is kept from growing too sure.
_COSTS = {"prefix_labels": 1.0, "prefix_moves": 0.6, "labels": 1.0, "moves": 2.0}


def train_model(
    sentences: Sequence[Sentence],
    language: str,
    move_features: FeatureModel,
    label_features: FeatureModel,
    max_bytes: int,
) -> Model:
    import_extra("scipy.sparse", "train")
    _check(sentences)
    sentences = [each._replace(words=tuple(map(with_implied_features, each.words))) for each in sentences]
    tagset = Tagset.learn(word for sentence in sentences for word in sentence.words)
    corpus = TaggedCorpus(sentences, tagset, language)
    trees = Trees(sentences)
    lemmatiser = Lemmatiser.learn(
        (fold(word.form, language), tagset.find(word.upos, word.feats), fold(word.lemma, language))
        for sentence in sentences
        for word in sentence.words
        if word.lemma != UNSET and "Typo=Yes" not in word.feats
    )
    splitter = Splitter.learn(
        (fold(token, language), tuple(fold(word.form, language) for word in words))
        for sentence in sentences
        for token, words in sentence.tokens()
    )
    classifiers: dict[str, ClassWeights] = {}
    moves: dict[str, MoveWeights] = {}
    model = Model(
        tagset, trees.labels, trees.root_label, corpus.lexicon, lemmatiser, splitter, classifiers, moves
    )

    def allowance(name: str) -> float:
        spare = max_bytes - _size(model) - _RESERVED_BYTES
        if spare <= 0:
            raise RerankError(f"A model of this treebank cannot fit in {max_bytes:,} bytes. Raise max_bytes.")
        return (
            spare
            * _SHARES[name]
            / sum(share for each, share in _SHARES.items() if each not in classifiers | moves)
        )

    classifiers["tagger"] = corpus.train_tagger("tagger", allowance("tagger"))
    classifiers["prefix_tagger"] = corpus.train_tagger("prefix-tagger", allowance("prefix_tagger"))
    tagger = Tagger(Classifier(classifiers["prefix_tagger"]), tagset.upos_ids)

    def tagged(*, gold: bool) -> Iterator[State]:
        for sentence, tags in enumerate(corpus.tags):
            state = corpus.state(sentence)
            tagger.tag_all(state, tags if gold else None)
            yield state

    # Without look-ahead many tags are wrong, so that parser learns from the tags that it will really get.
    for kind, states, features in (
        ("prefix_", tagged(gold=False), map(FeatureModel.read, ("prefix-moves", "prefix-labels"))),
        ("", tagged(gold=True), (move_features, label_features)),
    ):
        move_examples, label_examples = trees.examples(states, len(set(tagset.upos)), *features)
        name = f"{kind}labels"
        classifiers[name] = ClassWeights.pack(
            label_examples.fit(name, _COSTS[name], min_count=2), allowance(name)
        )
        name = f"{kind}moves"
        moves[name] = MoveWeights.pack(move_examples.fit(name, _COSTS[name], min_count=2), allowance(name))
    return model


def _check(sentences: Sequence[Sentence]) -> None:
    if not sentences:
        raise RerankError("The treebank has no sentences. Give a CoNLL-U file with tags and trees.")
    for number, sentence in enumerate(sentences, 1):
        opening = " ".join(word.form for word in sentence.words[:5])
        place = f"Sentence {number} of the treebank ({opening!r})"
        if any(word.head is None or word.upos == UNSET for word in sentence.words):
            raise RerankError(f"{place} has a word without HEAD or UPOS. Annotate it, or leave it out.")
        if fault := find_tree_fault(sentence.words):
            raise RerankError(f"{place}: {fault[1]}. Correct the heads.")


def _size(model: Model) -> int:
    arrays, details = model.contents()
    # The details are JSON inside the JSON of the file's header, so they are escaped twice.
    return sum(array.nbytes for array in arrays.values()) + len(json.dumps(json.dumps(details)))
