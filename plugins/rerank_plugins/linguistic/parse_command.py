"""`rerank parse`."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import rerank
from rerank_parsers import MultiwordToken, PartialWord, Sentence, Syntax, Word, draw_tree, parse_treebank
from rerank_plugins.linguistic.annotation.parser import PARSER_FILE
from rerank_plugins.linguistic.view import PartialSentence, SyntaxView

_TREEBANK_ROW = re.compile(r"\W?\d+(?:[-.]\d+)?(?:\t|(?: +\S+){9}$)")


def parse(
    file: Annotated[str, Argument(help="Plain text, or a CoNLL-U or CoNLL-X file; - is standard input.")],
    model: Annotated[str, Option("--model", "-m", help="A shipped model's name, or a model folder.")] = "en",
    keep_tags: Annotated[bool, Option("--keep-tags", help="Parse by the file's own tags.")] = False,
    beam: Annotated[int, Option(help="How many hypotheses to keep.")] = 1,
    tree: Annotated[bool, Option("--tree", help="Draw each tree, instead of printing CoNLL-U.")] = False,
    unfinished: Annotated[
        bool, Option("--unfinished", help="Each line is a sentence's beginning: show what scorers see of it.")
    ] = False,
    encoding: Annotated[str | None, Option(help="The input's encoding, instead of a guess.")] = None,
) -> None:
    """Tag and parse text or a treebank's words, and print CoNLL-U. Words with spaces can stand for the file."""
    parser_file = rerank.find_model(model, PARSER_FILE)
    if not parser_file.exists():
        raise rerank.RerankError(f"The model {model} has no parser. Train it with --treebank FILE.")
    syntax = Syntax.load(parser_file)
    is_text = " " in file and not (len(file) < 255 and Path(file).exists()) and not re.search(r"\.\w+$", file)
    lines = [file] if is_text else list(rerank.read_lines(file, encoding, syntax.language))
    rows = [line for line in lines if line.strip() and not line.lstrip().startswith("#")]
    if not unfinished and (not rows or _TREEBANK_ROW.match(rows[0])):
        sentences = parse_treebank(lines, "standard input" if file == "-" else file)
    else:
        host = _host_of(model)
        if unfinished:
            _print(line for text in filter(str.strip, lines) for line in _described(host, text))
            return
        sentences = [_as_words(syntax, tokens) for line in lines for tokens in host.tokeniser.sentences(line)]
    for sentence in rerank.show_progress(sentences, "Parsing"):
        parsed = syntax.parse(sentence, keep_tags, beam)
        _print([f"{draw_tree(parsed)}\n" if tree else parsed.to_conllu()[:-1]])


def _print(lines: Iterable[str]) -> None:
    sys.stdout.buffer.writelines(f"{line}\n".encode(errors="replace") for line in lines)


def _host_of(model: str) -> rerank.Host:
    """The model as plugins see it."""
    hosts = []

    class Asking:
        def __init__(self, host: rerank.Host) -> None:
            hosts.append(host)

        def generate(self, context: rerank.Context, limit: int) -> list[str]:
            return []

    rerank.load(model, scorers={"asking": Asking}, strict=True)
    return hosts[0]


def _as_words(syntax: Syntax, tokens: Sequence[rerank.Token]) -> Sentence:
    """A typist's tokens as the treebank would split them, in their own capitals where the letters are the same."""
    words: list[Word] = []
    several = []
    for token in tokens:
        parts, rest = syntax.split(token.text), token.text
        if len(parts) > 1:
            several.append(MultiwordToken(len(words) + 1, len(words) + len(parts), token.text))
        for part in parts if len(parts) > 1 else [token.text]:
            is_cut = sum(map(len, parts)) == len(token.text) or len(parts) == 1
            words.append(Word(rest[: len(part)] if is_cut else part))
            rest = rest[len(part) :]
    return Sentence(tuple(words), multiword_tokens=tuple(several))


def _described(host: rerank.Host, text: str) -> Iterator[str]:
    *_, tokens = (), *host.tokeniser.sentences(text)
    sentence: PartialSentence = host.component("view", SyntaxView).after(tokens)
    rows = [
        (_named(word), word.lemma, word.tag, f"{word.label} of {_named(word.head)}" if word.head else "waits")
        for word in sentence.words
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row, word in zip(rows, sentence.words, strict=True):
        features = "|".join(f"{name}={value}" for name, value in word.features.items())
        yield "  ".join([*map(str.ljust, row, widths), features]).rstrip()
    yield f"subject     {_named(sentence.subject)}"
    yield f"determiner  {_named(sentence.determiner)}\n"


def _named(word: PartialWord | None) -> str:
    return f"{word.index + 1} {word.text}" if word else "none"
