"""The feature language of Ganslandt and Jörwall's appendix A.1, with more attributes and one more source.

A line is a feature: parts such as `POS STACK 0 0 1`, joined by `;`. docs/reference/parsing.md has the grammar.
"""

import os
import re
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, TypeVar

from rerank import RerankError, read_lines
from rerank_parsers.kernels import layout

_Item = TypeVar("_Item")

_SHIPPED = Path(__file__).with_name("feature_models")
_SOURCES = {"STACK": layout.STACK, "INPUT": layout.INPUT, "OPEN": layout.OPEN}
_ATTRIBUTES: dict[str, int] = {
    name: getattr(layout, name)
    for names in (
        "LEX POS DEP UPOS CLASS SUFFIX1 SUFFIX2 SUFFIX3 SUFFIX4 PREFIX1 PREFIX3 SHAPE CAPITALS",
        "DISTANCE LEFT_COUNT RIGHT_COUNT LEFT_LABELS RIGHT_LABELS",
    )
    for name in names.split()
}
_OFFSET = re.compile(r"[-+]?[0-9]{1,3}")
_NEXT_WORD = (layout.INPUT, 0, 0, 0, 0, 0)


class _Atom(NamedTuple):
    """One field of one word. The address is a source and five offsets."""

    address: tuple[int, ...]
    field: int


class FeatureModel:
    """Features in the flat arrays that `Extractor` walks. The first is a constant: the bias."""

    def __init__(self, lines: Iterable[str], name: str = "The feature model") -> None:
        self.lines = []
        features: list[tuple[_Atom, ...]] = [()]
        for number, line in enumerate(lines, 1):
            if text := line.partition("#")[0].strip():
                self.lines.append(text)
                features.append(tuple(_parse(part, f"{name}, line {number}") for part in text.split(";")))
        if not self.lines:
            raise RerankError(f"{name} has no features. Write one on each line, such as POS STACK 0.")
        features = sorted(dict.fromkeys(features), key=_layer)
        atoms = _numbered(atom for feature in features for atom in feature)
        addresses = _numbered(atom.address for atom in atoms)

        self.count = len(features)
        self.arity = max(map(len, features))
        self.first_with_tag = sum(_layer(feature) < 1 for feature in features)
        self.first_with_word = sum(_layer(feature) < 2 for feature in features)
        self.addresses = array("i", [number for address in addresses for number in address])
        self.atoms = array(
            "i", [number for atom in atoms for number in (addresses[atom.address], atom.field)]
        )
        self.parts = array("i")
        for feature in features:
            self.parts.extend([atoms[atom] for atom in feature] + [len(atoms)] * (self.arity - len(feature)))

    @classmethod
    def read(cls, source: str | os.PathLike[str]) -> "FeatureModel":
        """A shipped feature model by its name, or any other by its path."""
        shipped = {path.stem: path for path in sorted(_SHIPPED.glob("*.txt"))}
        path = shipped.get(str(source), Path(source))
        if not path.exists():
            raise RerankError(
                f"No feature model {str(source)!r}. Give a file, or one of: {', '.join(shipped)}."
            )
        return cls(read_lines(path), str(path))


def _parse(text: str, place: str) -> _Atom:
    terms = text.upper().split()
    if len(terms) < 2 or terms[1] not in _SOURCES:
        raise RerankError(f"{place}: {text.strip()!r} needs an attribute and then STACK, INPUT or OPEN.")
    if terms[0] not in _ATTRIBUTES:
        raise RerankError(f"{place}: unknown attribute {terms[0]!r}. Known: {', '.join(_ATTRIBUTES)}.")
    if len(terms) > 7 or not all(map(_OFFSET.fullmatch, terms[2:])):
        raise RerankError(
            f"{place}: bad offsets in {text.strip()!r}. Give up to five whole numbers below 1000."
        )
    offsets = [*map(int, terms[2:]), 0, 0, 0, 0, 0][:5]
    if offsets[0] < 0 or offsets[2] < 0:
        raise RerankError(f"{place}: in {text.strip()!r}, the first and third offsets must be 0 or more.")
    return _Atom((_SOURCES[terms[1]], *offsets), _ATTRIBUTES[terms[0]])


def _layer(feature: tuple[_Atom, ...]) -> int:
    """What a feature sees of the next word: 0 for nothing, 1 for only its tag, 2 for its spelling."""
    fields = [atom.field for atom in feature if atom.address == _NEXT_WORD]
    if any(field < layout.POS for field in fields):
        return 2
    return 1 if layout.POS in fields or layout.UPOS in fields else 0


def _numbered(items: Iterable[_Item]) -> dict[_Item, int]:
    return {item: number for number, item in enumerate(dict.fromkeys(items))}
