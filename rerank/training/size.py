"""Keeping a whole model folder small."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import msgspec

from rerank.errors import RerankError
from rerank.model.folder import NGRAM_FILE, seal
from rerank.model.manifest import Component, Manifest
from rerank.pipeline.host import Host
from rerank.pipeline.registry import Registry
from rerank.text.vocabulary import Vocabulary
from rerank.training.ngrams.draft import Draft
from rerank.training.recipe import Recipe

_SHARE_OF_WORDS = 0.5
_MANIFEST_GROWTH = 300
"""Bytes, for the n-gram file's record and the digits of fitted weights."""


def affordable_vocabulary(recipe: Recipe, choose: Callable[[Recipe], Vocabulary]) -> Vocabulary:
    """Under `max_size`, the words and their 1-grams get at most half of it."""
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


def fit_folder(folder: Path, manifest: Manifest, draft: Draft | None, max_size: int) -> None:
    """Give the n-gram file the room that the others leave. Without a draft, it has to fit as it is."""
    seal(folder, manifest)
    path = folder / NGRAM_FILE
    others = {file.name: file.stat().st_size for file in folder.rglob("*") if file.is_file() and file != path}
    room = max_size - sum(others.values()) - _MANIFEST_GROWTH
    if draft and (not path.exists() or path.stat().st_size > room):
        path.unlink(missing_ok=True)  # A plugin may have it mapped.
        draft.table_within(room).save(path)
    if (least := path.stat().st_size) > room:
        name, size = max((others | {NGRAM_FILE: least}).items(), key=lambda file: file[1])
        raise RerankError(
            f"{max_size:,} bytes is too little: this model needs {max_size - room + least:,}, of which {name} "
            f"takes {size:,}. Allow more, or use fewer scorers or words."
        )


def drop_unread_resources(
    folder: Path, manifest: Manifest, vocabulary: Vocabulary, registry: Registry
) -> None:
    """Remove what served only to train, such as the tagger behind the word classes."""
    host = WatchedHost(folder, manifest, vocabulary, registry)
    for name in [*manifest.weights["keyboard"], *manifest.filters]:
        host.component(name)
    for name in registry.named("resource").keys() - host.asked:
        manifest.components.pop(name, None)
        for path in folder.glob(f"{name}.*"):
            if path.is_file():
                path.unlink()


class WatchedHost(Host):
    """Notes the names asked for, and their kinds, whose files they may share."""

    asked: frozenset[str] = frozenset()

    def component(self, name: str) -> Any:
        self.asked |= {name, self._configured.get(name, Component(name)).kind}
        return super().component(name)
