"""Cutting sources into chunks, and storing each as an array of token numbers."""

import enum
import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rerank.model.arrays import Array, load_arrays, save_arrays
from rerank.text.language import Language, standard_form
from rerank.text.reader import read_files
from rerank.text.tokens import NUMBER, Sentence, Token, Tokeniser
from rerank.text.unwrap import unwrap
from rerank.training.recipe import Source

CHUNK_CHARACTERS = 4_000_000
BOUNDARY = 0
"""The number that stands before and after each sentence."""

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
    files = (file for path in paths for file in read_files(path, source.encoding, language.code))
    lines = (line for file in files for line in unwrap(file, tokeniser, source.wrapped))
    pending: dict[Role, list[str]] = {role: [], Role.HELD_OUT: []}
    size = 0
    for index, line in enumerate(lines):
        block = index // _HELD_OUT_TOGETHER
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
    numbering = _Numbering(Tokeniser(language))
    runs = (run for line in text.splitlines() for run in (*line.split(), "\n"))
    numbered_runs = map(numbering.__getitem__, itertools.chain("\n", runs))
    numbers = np.fromiter(itertools.chain.from_iterable(numbered_runs), np.int32)
    numbers = numbers[np.append(True, (numbers[1:] != BOUNDARY) | (numbers[:-1] != BOUNDARY))]
    tokens = list(numbering.tokens)
    save_arrays(chunk.path, {"numbers": numbers})
    chunk.path.with_suffix(".json").write_text(json.dumps(tokens))
    # A capital says little about a word unless a word, a number or a comma comes before it.
    continues = np.array([token.is_word or token.key in (",", NUMBER) for token in tokens])[numbers[:-1]]
    inside, opening = (np.bincount(numbers[1:][at], minlength=len(tokens)) for at in (continues, ~continues))
    return Tally(chunk, tokens, inside, opening)


class _Numbering(dict[str, list[int]]):
    """The token numbers of each run of text, worked out on first sight."""

    def __init__(self, tokeniser: Tokeniser) -> None:
        super().__init__({"\n": [BOUNDARY]})
        self._tokeniser = tokeniser
        self.tokens = {Token("</s>", "</s>", False): BOUNDARY}

    def __missing__(self, text: str) -> list[int]:
        tokens, ends_sentence = self._tokeniser.run(standard_form(text))
        numbers = [self.tokens.setdefault(token, len(self.tokens)) for token in tokens]
        self[text] = [*numbers, BOUNDARY] if ends_sentence else numbers
        return self[text]


def _drain(pending: dict[Role, list[str]]) -> Iterator[tuple[Role, str]]:
    for role, lines in pending.items():
        if lines:
            yield role, "\n".join(lines)
            lines.clear()
