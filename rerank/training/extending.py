"""Training plugins onto a ready model, whose own files stay as they are."""

import functools
import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import msgspec
import numpy as np

from rerank.contract.corpus import Corpus
from rerank.contract.registry import Registry
from rerank.errors import RerankError
from rerank.model.folder import NGRAM_FILE, owner_of
from rerank.model.manifest import FORMAT, Manifest
from rerank.pipeline.host import ModelHost
from rerank.pipeline.models import Model
from rerank.text.language import Language
from rerank.training.chunks import Chunk, Role, encode, source_texts
from rerank.training.corpus import ChunkedCorpus
from rerank.training.passage import ChunkPassage
from rerank.training.preparation import choose_workers
from rerank.training.recipe import Locator, Source
from rerank.training.workers import shared_folder


def extension_of(base: Model, destination: Path, registry: Registry) -> Manifest:
    """The manifest of a folder at `destination` that extends `base`, and as yet changes nothing."""
    if destination.resolve() in (each.folder.resolve() for each in base.lineage):
        raise RerankError(f"{destination} is the model that is being extended. Choose another folder.")
    return msgspec.structs.replace(
        base.manifest,
        rerank_format=FORMAT,
        base=base.as_base(destination, registry),
        components=dict(base.manifest.components),
        weights={mode: dict(weights) for mode, weights in base.manifest.weights.items()},
        needs=dict(base.manifest.needs),
        recipe={},
        source_weights={},
        files={},
    )


def train_onto(
    folder: Path,
    manifest: Manifest,
    names: Collection[str],
    sources: Sequence[Source],
    registry: Registry,
    locate: Locator | None = None,
    jobs: int | None = None,
) -> None:
    """Train the named components of an extension's `manifest`, and save their files in `folder`.

    A resource that they ask for is trained too if the base lacks it, and is otherwise the base's.
    """
    host = ModelHost(folder, manifest, registry)
    bases = host.model.lineage[1:]
    ready = {name for base in bases for name in (*base.manifest.components, *map(owner_of, base.files))}
    with corpus_for(host, sources, locate or Locator(), jobs) as corpus:
        host.train_on(corpus, kept={name for name in ready if name and name not in names})
        for name in names:
            host.component(name)


@contextmanager
def corpus_for(
    host: ModelHost, sources: Sequence[Source], locate: Locator, jobs: int | None = None
) -> Iterator[Corpus]:
    """A text in a ready model's terms: its text rules, its vocabulary's ids, and its n-gram's negative samples."""
    language, vocabulary = host.language, host.vocabulary
    with tempfile.TemporaryDirectory(prefix=".rerank-", dir=shared_folder()) as scratch:
        texts, workers = choose_workers(_in_chunks(sources, locate, language, Path(scratch)), jobs)
        passages = [
            ChunkPassage(
                tally.chunk,
                np.array(list(map(vocabulary.id_of_token, tally.tokens)), np.int32),
                np.ones(len(tally.tokens)),
                host.model.path(NGRAM_FILE).resolve(),
                vocabulary.first_word,
                unedited=sources[tally.chunk.source].unedited,
            )
            for tally in workers.map(functools.partial(encode, language), texts, "Reading text")
            if any(token.is_word for token in tally.tokens)
        ]
        lengths = [len(passage.chunk.numbers()) for passage in passages]
        sizes = np.bincount([passage.source for passage in passages], lengths, len(sources))
        for source, size in zip(sources, sizes, strict=True):
            if not size:
                raise RerankError(
                    f"There are no words in {', '.join(source.files)}. Give some text to learn from."
                )
        weights = np.array([source.weight or size for source, size in zip(sources, sizes, strict=True)])
        yield ChunkedCorpus(passages, weights / weights.sum(), workers, locate)


def _in_chunks(
    sources: Sequence[Source], locate: Locator, language: Language, scratch: Path
) -> Iterator[tuple[Chunk, str]]:
    paths = [list(map(locate, source.files)) for source in sources]
    for index, (source, files) in enumerate(zip(sources, paths, strict=True)):
        for number, (_, text) in enumerate(source_texts(source, files, Role.TRAINING, language)):
            yield Chunk(scratch / f"{index}-{number}.tokens", index, Role.TRAINING), text
