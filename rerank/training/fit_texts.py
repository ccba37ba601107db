"""The texts of `fit`: one to train on, one to fit the weight on, and one to report on."""

import itertools
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from rerank.contract.host import Host
from rerank.errors import RerankError
from rerank.evaluation.cautions import check_apart, check_script
from rerank.text.documents import read_texts
from rerank.text.reader import STANDARD_INPUT
from rerank.text.tokens import WORD
from rerank.training.recipe import Locator, Source

File = str | os.PathLike[str]

_LINES_SAMPLED = 500


@dataclass
class FitTexts:
    train: Source | None
    dev: Sequence[str]
    test: Sequence[str]

    @classmethod
    def read(
        cls, host: Host, train: File | Iterable[File], dev: File, test: File | None, encoding: str | None
    ) -> "FitTexts":
        """Read and check them all, before any work is done."""
        names = {
            "training": [train] if isinstance(train, str | os.PathLike) else train,
            "dev": [dev],
            "test": [test] if test else [],
        }
        files = {use: [Locator()(os.fspath(name)) for name in each] for use, each in names.items()}
        check_apart(files)
        for file in filter(Path.is_file, files["training"]):
            opening = itertools.islice(read_texts(file, encoding, host.language.code), _LINES_SAMPLED)
            check_script(str(file), list(opening), host.vocabulary)
        if [*map(str, itertools.chain(*files.values()))].count(STANDARD_INPUT) > 1:
            raise RerankError("Standard input can be read only once. Give the other texts as files.")
        source = Source(list(map(str, files["training"])), encoding=encoding) if files["training"] else None
        dev_lines, test_lines = (
            [line for file in files[use] for line in _lines(file, encoding, host)] for use in ("dev", "test")
        )
        return cls(source, dev_lines, test_lines)

    def train_on_half_of_dev(self, scratch: Path) -> None:
        """Give up the first half of the dev text. Not every other line: neighbours share their words."""
        half = (len(self.dev) + 1) // 2
        scratch.write_text("\n".join(self.dev[:half]), "utf-8")
        self.train, self.dev = Source([str(scratch)], encoding="utf-8", wrapped=False), self.dev[half:]


def _lines(file: Path, encoding: str | None, host: Host) -> list[str]:
    lines = list(filter(WORD.search, read_texts(file, encoding, host.language.code)))
    if not lines:
        raise RerankError(f"There are no words in {file}. Give some text to type.")
    check_script(str(file), lines, host.vocabulary)
    return lines
