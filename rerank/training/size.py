"""Keeping a whole model folder small."""

from collections.abc import Callable
from pathlib import Path

import msgspec

from rerank.contract.registry import Registry
from rerank.errors import RerankError
from rerank.model.folder import NGRAM_FILE, owner_of, seal
from rerank.model.manifest import Manifest
from rerank.pipeline.host import ModelHost
from rerank.text.vocabulary import Vocabulary
from rerank.training.ngrams.unpruned import UnprunedEstimate
from rerank.training.recipe import Recipe

_SHARE_OF_WORDS = 0.5
_MANIFEST_GROWTH = 300
"""Bytes, for the n-gram file's record and the digits of fitted weights."""


def affordable_vocabulary(recipe: Recipe, choose: Callable[[Recipe], Vocabulary]) -> Vocabulary:
    """The largest vocabulary whose words and 1-grams take at most half of `max_size`."""
    vocabulary, settings = choose(recipe), recipe.ngram
    per_unigram = settings.bits / 8 + (0 if "table" in settings.compress else 2)
    while recipe.max_size and recipe.words.limit > 1:
        taken = len(vocabulary.as_bytes("vocabulary" in settings.compress)) + per_unigram * len(vocabulary)
        if taken <= _SHARE_OF_WORDS * recipe.max_size:
            break
        limit = min(len(vocabulary), recipe.words.limit) * 0.97 * _SHARE_OF_WORDS * recipe.max_size / taken
        words = msgspec.structs.replace(recipe.words, limit=max(1, int(limit)))
        recipe = msgspec.structs.replace(recipe, words=words)
        vocabulary = choose(recipe)
    return vocabulary


def fit_folder(folder: Path, manifest: Manifest, unpruned: UnprunedEstimate | None, max_size: int) -> None:
    """Give the n-gram file the room that the others leave. Without a unpruned, it has to fit as it is."""
    seal(folder, manifest)
    path = folder / NGRAM_FILE
    others = {file.name: file.stat().st_size for file in folder.rglob("*") if file.is_file() and file != path}
    room = max_size - sum(others.values()) - _MANIFEST_GROWTH
    if unpruned and (not path.exists() or path.stat().st_size > room):
        unpruned.table_within(room).save(path)
    if (least := path.stat().st_size) > room:
        name, size = max((others | {NGRAM_FILE: least}).items(), key=lambda file: file[1])
        raise RerankError(
            f"{max_size:,} bytes is too little: this model needs {max_size - room + least:,}, of which {name} "
            f"takes {size:,}. Allow more, or use fewer scorers or words."
        )


def drop_unread(folder: Path, manifest: Manifest, registry: Registry) -> None:
    """Remove the plugins that suggesting never asks for, and their files: say, a tagger that served to train."""
    host = ModelHost(folder, manifest, registry)
    for name in ["ngram", *manifest.weights["keyboard"], *manifest.filters]:
        host.component(name)
    read = {each for name in host.made for each in (name, manifest.component(name).kind)}
    manifest.components = {name: each for name, each in manifest.components.items() if name in read}
    for path in folder.iterdir():
        if owner_of(path.name) not in (None, *read) and path.is_file():
            path.unlink()
