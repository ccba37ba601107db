"""Keeping what an earlier model has learned already, so that one new scorer does not cost a whole training."""

import shutil
from pathlib import Path

from rerank.errors import RerankError
from rerank.model.folder import NGRAM_FILE, VOCABULARY_FILE, open_model, owner_of
from rerank.model.manifest import Manifest
from rerank.text.vocabulary import read_vocabulary

_SHAPE_THE_NGRAM = ("language", "sources", "dev", "words", "ngram", "max_size")
_REMEDY = "Train without --reuse."


class EarlierModel:
    """A model to reuse, which has to be from the same text and the same n-gram settings."""

    def __init__(self, folder: Path, wanted: Manifest) -> None:
        self.ngram_file = folder / NGRAM_FILE
        self._folder = folder
        self._manifest = earlier = open_model(folder)
        if earlier.base:
            raise RerankError(f"{folder} only extends {earlier.base.name}. Reuse that model instead.")
        for key in _SHAPE_THE_NGRAM:
            if earlier.recipe.get(key) != wanted.recipe.get(key):
                raise RerankError(f"{folder} was trained with other settings for {key!r}. {_REMEDY}")
        if earlier.text_rules != wanted.text_rules:
            raise RerankError(f"{folder} was trained under earlier text rules. {_REMEDY}")
        scorers = earlier.weights["keyboard"].keys()
        same = {name for name, part in earlier.components.items() if wanted.components.get(name) == part}
        # Which scorer leans on which resource is not on record, so a changed resource spoils them all.
        resources = earlier.components.keys() - scorers
        added = wanted.components.keys() - earlier.components.keys() - wanted.weights["keyboard"].keys()
        spoilt = not resources <= same or any(owner_of(file) in added for file in earlier.files)
        self.kept = set() if spoilt else same
        """The components that need no training."""
        self._dropped = scorers - self.kept

    def check_vocabulary(self, new_folder: Path) -> None:
        if read_vocabulary(new_folder / VOCABULARY_FILE) != read_vocabulary(self._folder / VOCABULARY_FILE):
            raise RerankError(f"The text has other words than when {self._folder} was trained. {_REMEDY}")

    def fill(self, new_folder: Path) -> None:
        """Copy the files of the kept components, and of the resources that they may share."""
        for name in self._manifest.files if self.kept else ():
            if owner_of(name) not in self._dropped and not (new_folder / name).exists():
                (new_folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(self._folder / name, new_folder / name)
