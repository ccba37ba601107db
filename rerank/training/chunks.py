"""Cutting sources into chunks, and storing each as an array of token numbers."""

import enum
import functools
import itertools
import json
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rerank.model.arrays import Array, load_arrays, save_arrays
from rerank.text.documents import read_texts
from rerank.text.language import Language, language_for, standard_form
from rerank.text.tokens import NUMBER, Run, Sentence, Token, Tokeniser
from rerank.training.recipe import Source
from rerank.training.tuning import read_tuning_lines

CHUNK_CHARACTERS = 4_000_000
BOUNDARY = 0
"""The number that stands before and after each sentence."""

_LINE_END = "\0"
"""Not white space, so it survives a split. The tokeniser reads any control character as it would this one."""
_HELD_OUT_TOGETHER = 8
"""Lines. Neighbours share their topic, so holding out single lines would flatter their source."""


class Role(enum.Enum):
    TRAINING = enum.auto()
    HELD_OUT = enum.auto()
    """Tunes the weights, and is then trained on."""
    DEV = enum.auto()
    """Only tunes the weights."""


@dataclass(frozen=True)
class Chunk:
    path: Path
    source: int
    role: Role

    def numbers(self) -> Array:
        return load_arrays(self.path)[0]["numbers"]

    def lines(self) -> list[str]:
        lines: list[str] = json.loads(self.path.with_suffix(".lines").read_text())
        return lines

    def sentences(self) -> Iterator[Sentence]:
        tokens = [Token(*fields) for fields in json.loads(self.path.with_suffix(".json").read_text())]
        for is_sentence, numbers in itertools.groupby(self.numbers().tolist(), bool):
            if is_sentence:
                yield tuple(map(tokens.__getitem__, numbers))


@dataclass
class Tally:
    """A chunk's distinct tokens by number, and how often each came inside a sentence or opened one."""

    chunk: Chunk
    tokens: list[Token]
    inside: Array
    opening: Array


def source_texts(
    source: Source, paths: list[Path], role: Role, language: Language
) -> Iterator[tuple[Role, str]]:
    """The source's text in pieces of about `CHUNK_CHARACTERS`, with held-out lines in pieces of their own."""
    tokeniser = Tokeniser(language)
    lines = itertools.chain.from_iterable(
        read_tuning_lines([path], language.code)
        if source.treebank
        else read_texts(path, source.encoding, language.code, tokeniser, source.wrapped)
        for path in paths
    )
    pending: dict[Role, list[str]] = {role: [], Role.HELD_OUT: []}
    size, numbers = 0, itertools.count()
    for line in lines:
        if not line:
            for begun in filter(None, pending.values()):
                begun += [""] * bool(begun[-1])
            continue
        block = next(numbers) // _HELD_OUT_TOGETHER
        held_out = int((block + 1) * source.hold_out) > int(block * source.hold_out)
        pending[Role.HELD_OUT if held_out else role].append(line)
        size += len(line)
        if size >= CHUNK_CHARACTERS:
            yield from _drain(pending)
            size = 0
    yield from _drain(pending)


def encode(language: Language, task: tuple[Chunk, str]) -> Tally:
    """Tokenise a text into its chunk's file."""
    chunk, text = task
    numbering = _Numbering(_remembering_reader(language.code, language.text_rules))
    lines = ["", *Tokeniser(language).lines(text.replace(_LINE_END, "\1")), ""]
    numbered_runs = map(numbering.__getitem__, f" {_LINE_END} ".join(lines).split())
    numbers = np.frombuffer(b"".join(numbered_runs), np.intc)
    numbers = numbers[np.append(True, (numbers[1:] != BOUNDARY) | (numbers[:-1] != BOUNDARY))]
    tokens = list(numbering.tokens)
    save_arrays(chunk.path, {"numbers": numbers})
    chunk.path.with_suffix(".json").write_text(json.dumps(tokens))
    chunk.path.with_suffix(".lines").write_text(json.dumps(text.strip("\n").split("\n")))
    # A capital says little about a word unless a word, a number or a comma comes before it.
    continues = np.array([token.is_word or token.key in (",", NUMBER) for token in tokens])[numbers[:-1]]
    inside, opening = (
        np.bincount(numbers[1:][at], minlength=len(tokens)).astype(np.int32) for at in (continues, ~continues)
    )
    return Tally(chunk, tokens, inside, opening)


@functools.lru_cache(1)
def _remembering_reader(code: str, text_rules: int) -> Callable[[str], Run]:
    """A tokeniser that remembers runs, since most recur from chunk to chunk. It costs about 150 MB."""
    tokeniser = Tokeniser(language_for(code, text_rules))
    return functools.lru_cache(1 << 18)(lambda text: tokeniser.run(standard_form(text)))


class _Numbering(dict[str, bytes]):
    """The token numbers of each run of text, as C ints, worked out on first sight."""

    def __init__(self, read: Callable[[str], Run]) -> None:
        super().__init__({_LINE_END: array("i", [BOUNDARY]).tobytes()})
        self._read = read
        self.tokens = {Token("</s>", "</s>", False): BOUNDARY}

    def __missing__(self, text: str) -> bytes:
        tokens, ends_sentence = self._read(text)
        numbers = [self.tokens.setdefault(token, len(self.tokens)) for token in tokens]
        self[text] = packed = array("i", [*numbers, BOUNDARY] if ends_sentence else numbers).tobytes()
        return packed


def _drain(pending: dict[Role, list[str]]) -> Iterator[tuple[Role, str]]:
    for role, lines in pending.items():
        if lines:
            yield role, "\n".join(lines)
            lines.clear()
