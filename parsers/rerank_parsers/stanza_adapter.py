"""Stanza as an annotator: it makes a treebank of plain text, for a language that has none at hand."""

from collections.abc import Iterable
from typing import Any

from rerank import RerankError, import_extra, show_progress
from rerank_parsers.treebank.sentence import UNSET, MultiwordToken, Sentence, Word

_LINES_PER_BATCH = 200


def annotate_with_stanza(
    lines: Iterable[str], language: str, *, download: bool = False, **options: Any
) -> list[Sentence]:
    """Sentences with Stanza's tokens, tags, features, lemmas and trees, ready for `Syntax.train`.

    A line may hold several sentences, but none spans two. Missing models are fetched only if `download`.
    `options` go to `stanza.Pipeline`: `dir`, `package`, `pos_model_path` and so on.
    """
    pipeline = _load_pipeline(language, download, options)
    texts = [text for line in lines if (text := " ".join(line.split()))]
    return [
        _convert(sentence)
        for first in show_progress(range(0, len(texts), _LINES_PER_BATCH), "Annotating with Stanza")
        for document in pipeline.bulk_process(texts[first : first + _LINES_PER_BATCH])
        for sentence in document.sentences
    ]


def _load_pipeline(language: str, download: bool, options: dict[str, Any]) -> Any:
    stanza = import_extra("stanza", "stanza")
    # Stanza adds its splitter of multi-word tokens for the languages that have one.
    options = {"processors": "tokenize,pos,lemma,depparse", "logging_level": "ERROR", **options}
    options["download_method"] = "reuse_resources" if download else None
    try:
        return stanza.Pipeline(language, **options)
    except (OSError, ValueError, KeyError, stanza.pipeline.core.PipelineRequirementsException) as error:
        cause = " ".join(str(error).split()).rstrip(".")
        remedy = (
            "Check the language code and the connection"
            if download
            else "Allow the download, or name their folder"
        )
        raise RerankError(f"Stanza cannot load models for {language!r} ({cause}). {remedy}.") from error


def _convert(sentence: Any) -> Sentence:
    words = []
    for word in sentence.words:
        lemma, upos, xpos, feats, deprel = (
            column or UNSET for column in (word.lemma, word.upos, word.xpos, word.feats, word.deprel)
        )
        words.append(Word(word.text, lemma, upos, xpos, feats, word.head, deprel))
    split = [
        MultiwordToken(token.id[0], token.id[-1], token.text) for token in sentence.tokens if token.id[1:]
    ]
    return Sentence(tuple(words), (f"# text = {sentence.text}",), tuple(split))
