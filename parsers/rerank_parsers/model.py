"""The trained parts of a `Syntax`, and their file."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from rerank import DamagedFileError, RerankError, load_arrays, save_arrays
from rerank_parsers.feature_language import FeatureModel
from rerank_parsers.kernels.layout import MAX_CLASSES
from rerank_parsers.weights import ClassWeights, MoveWeights
from rerank_parsers.words.lemmatiser import Lemmatiser
from rerank_parsers.words.lexicon import TagDictionary
from rerank_parsers.words.splitter import Splitter
from rerank_parsers.words.tagset import Tagset

# Raise it when a field, a hash or the layout of the weights changes.
_FORMAT = "rerank-syntax 1"
_WEIGHT_ARRAYS = ("buckets", "entries", "choice_starts", "choices")


class Model(NamedTuple):
    """The trained parts. `classifiers` holds `tagger` and `labels`, and `moves` holds `moves`.

    Each has a twin for growing sentences, whose name starts with `prefix_`.
    """

    tagset: Tagset
    labels: list[str]
    root_label: str
    lexicon: TagDictionary
    lemmatiser: Lemmatiser
    splitter: Splitter
    classifiers: dict[str, ClassWeights]
    moves: dict[str, MoveWeights]

    def contents(self) -> tuple[dict[str, NDArray[Any]], dict[str, Any]]:
        arrays: dict[str, NDArray[Any]] = {
            "lexicon.ids": self.lexicon.ids,
            "lexicon.classes": self.lexicon.classes,
            "lexicon.choice_sets": self.lexicon.choice_sets,
            "lemmas.endings": self.lemmatiser.endings,
            "lemmas.rule_ids": self.lemmatiser.rule_ids,
        }
        for name, weights in self.classifiers.items():
            arrays |= {f"{name}.{part}": getattr(weights, part) for part in _WEIGHT_ARRAYS}
        arrays |= {f"{name}.slots": weights.slots for name, weights in self.moves.items()}
        return arrays, {
            "format": _FORMAT,
            "language": self.lexicon.language,
            "tags": self.tagset.tags,
            "labels": self.labels,
            "root_label": self.root_label,
            "lemma_rules": self.lemmatiser.rules,
            # What a stored file lacked is `()`, and stays out, so that a copy has the same bytes.
            "splitter": {name: part for name, part in self.splitter._asdict().items() if part != ()},
            "features": {
                name: each.feature_model.lines for name, each in (self.classifiers | self.moves).items()
            },
            "scales": {name: weights.scale for name, weights in self.moves.items()},
        }

    def save(self, path: Path) -> None:
        """Write the file aside and rename it, since a model in use has its old file mapped."""
        aside = path.with_name(path.name + ".partial")
        try:
            save_arrays(aside, *self.contents())
            with aside.open("rb+") as file:
                os.fsync(file.fileno())
            aside.replace(path)
        except OSError as error:
            raise RerankError(f"Cannot write {path}: {error.strerror}. Check the folder.") from error

    @classmethod
    def load(cls, path: Path) -> "Model":
        arrays, details = load_arrays(path)
        if details.get("format") != _FORMAT:
            raise RerankError(f"{path} is not a syntax model that this version reads. Train it again.")
        try:
            model = cls._assemble(arrays, details)
            model._check_bounds()
        except (KeyError, TypeError, ValueError) as error:
            raise DamagedFileError(path) from error
        return model

    @classmethod
    def _assemble(cls, arrays: dict[str, NDArray[Any]], details: dict[str, Any]) -> "Model":
        language = details["language"]
        features = {name: FeatureModel(lines) for name, lines in details["features"].items()}
        return cls(
            Tagset(details["tags"]),
            details["labels"],
            details["root_label"],
            TagDictionary(
                language, arrays["lexicon.ids"], arrays["lexicon.classes"], arrays["lexicon.choice_sets"]
            ),
            Lemmatiser(arrays["lemmas.endings"], arrays["lemmas.rule_ids"], details["lemma_rules"]),
            Splitter(**details["splitter"]),
            {
                name: ClassWeights(features[name], *(arrays[f"{name}.{part}"] for part in _WEIGHT_ARRAYS))
                for name in ("tagger", "labels", "prefix_tagger", "prefix_labels")
            },
            {
                name: MoveWeights(features[name], details["scales"][name], arrays[f"{name}.slots"])
                for name in ("moves", "prefix_moves")
            },
        )

    def _check_bounds(self) -> None:
        if min(len(weights.slots) for weights in self.moves.values()) < 2:
            raise ValueError("the moves have no bucket")
        needs = {
            "tagger": (int(self.lexicon.choice_sets.max()) + 1, len(self.tagset.tags)),
            "labels": (2 * len(set(self.tagset.upos)), len(self.labels)),
        }
        for name, (choice_sets, classes) in needs.items():
            for weights in (self.classifiers[name], self.classifiers[f"prefix_{name}"]):
                if classes > MAX_CLASSES or not weights.is_sound(choice_sets, classes):
                    raise ValueError(f"the {name} would read outside its arrays")
