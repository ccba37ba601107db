"""Warnings of a set-up that gives figures, but not the ones that were meant."""

import filecmp
import itertools
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from rerank.contract.host import Host
from rerank.errors import RerankWarning
from rerank.evaluation.typist import evenly_spaced, words_of
from rerank.pipeline.predictor import Predictor
from rerank.text.language import Language
from rerank.text.layout import Layout
from rerank.text.vocabulary import Vocabulary

_SAMPLE = 2000
"""Words."""


class Keypad(NamedTuple):
    """What `check_layout` needs of a model that is not made yet."""

    language: Language
    layout: Layout


def script_of(texts: Sequence[str]) -> str:
    """The script of most letters, as Unicode's names for them begin: `Latin`, `Tamil`."""
    letters = filter(str.isalpha, "".join(evenly_spaced(texts, _SAMPLE)))
    scripts = Counter(unicodedata.name(letter, "unnamed").partition(" ")[0] for letter in letters)
    return max(scripts, key=scripts.__getitem__, default="").title()


def check_text(name: str, lines: Sequence[str], predictor: Predictor) -> None:
    """Warn if a predictor cannot type a text, on the full keyboard or on 12 keys."""
    if check_script(name, lines, predictor._host.vocabulary):
        check_layout(lines, predictor)


def check_script(name: str, lines: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether a text is in a script that a tenth of the model's words have. If not, it warns."""
    found, words = script_of(lines), evenly_spaced(vocabulary.keys[vocabulary.first_word :], _SAMPLE)
    if not found or 10 * sum(script_of([word]) == found for word in words) >= len(words):
        return True
    _warn(
        f"{name} is mostly in the {found} script, and the model's words are in {script_of(words)}. "
        "Check the model, and the file's encoding."
    )
    return False


def check_layout(lines: Sequence[str], model: Host | Predictor | Keypad) -> bool:
    """Whether the 12-key layout can spell most of a text's words. If not, it warns."""
    words = [
        model.language.fold(word) for line in evenly_spaced(lines, _SAMPLE) for _, word in words_of(line)
    ]
    if 2 * sum(model.layout.keys_for(word) is not None for word in words) >= len(words):
        return True
    _warn(
        f"The 12-key layout has no keys for most of these {script_of(lines)} words, so the keypad cannot be "
        "measured. Give a layout file that has their letters."
    )
    return False


def check_apart(files_by_use: Mapping[str, Iterable[Path]]) -> None:
    """Warn of a file, or a copy of it, that has two uses, such as `dev` and `test`."""
    for (use, files), (other_use, others) in itertools.combinations(files_by_use.items(), 2):
        for file, other in itertools.product(files, others):
            if file.exists() and other.exists() and (file.samefile(other) or filecmp.cmp(file, other, False)):
                _warn(
                    f"{other} is both the {use} and the {other_use} text, so a gain is overstated. Keep them apart."
                )


def _warn(message: str) -> None:
    warnings.warn(message, RerankWarning, stacklevel=3)
