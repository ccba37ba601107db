"""Drawing examples: each word of a text, against words that the model would have offered in its place."""

import random
from collections.abc import Iterator, Sequence

import rerank

_LISTED = 30
_NEGATIVE_SAMPLES = 3
_LETTERS_TYPED = (0, 0, 1, 1, 2)


def places(corpus: rerank.Corpus, tokens: int) -> Iterator[tuple[rerank.Context, rerank.Token]]:
    """Each word of about that many tokens of the text, with its context before any letter of it."""
    sentences = [each for some in corpus.map(_sentences, "Sampling the text", tokens) for each in some]
    previous: tuple[rerank.Token, ...] = ()
    for sentence in rerank.show_progress(sentences, "Drawing examples"):
        text, begun = "", False
        for at, token in enumerate(sentence):
            if token.is_word:
                yield (
                    rerank.Context(sentence[:at], previous, not begun, "", "", "", True, "", text, len(text)),
                    token,
                )
            text = f"{text if token.is_word or token.text.isalnum() else text.rstrip()}{token.text} "
            begun |= token.is_word
        previous = sentence


def against_lists(
    host: rerank.Host, corpus: rerank.Corpus, tokens: int
) -> Iterator[tuple[rerank.Context, str, Sequence[str]]]:
    """Contexts, each with the real word and negative samples from its list, in their usual spellings.

    The samples are drawn by their probabilities, so a classifier's log odds estimate a word's lift over the model
    (noise-contrastive estimation).
    """
    rng = random.Random(0)
    for context, token in places(corpus, tokens):
        typed = token.text[: min(rng.choice(_LETTERS_TYPED), len(token.text) - 1)]
        text = context.text + typed
        context = context._replace(prefix=host.language.fold(typed), typed=typed, text=text, cursor=len(text))
        listed = host.ngram.generate(context, _LISTED)
        if token.key in listed.keys and len(listed) > 1:
            drawn = rng.choices(listed.words, host.ngram.prior(context, listed), k=_NEGATIVE_SAMPLES)
            yield context, listed.words[listed.keys.index(token.key)], drawn


def _sentences(passage: rerank.Passage) -> list[tuple[rerank.Token, ...]]:
    return passage.sentences()
