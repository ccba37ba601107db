"""Nouns that share a hypernym, from WordNet's database files."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import rerank

DEBIAN_FOLDER = Path("/usr/share/wordnet")
_HYPERNYM = "@"


class Nouns:
    """WordNet's common nouns of one word."""

    def __init__(self, folder: Path) -> None:
        files = [file for file in (folder / "data.noun", folder / "dict" / "data.noun") if file.is_file()]
        if not files:
            raise rerank.RerankError(
                f"{folder} has no data.noun. Name the folder of WordNet's database files."
            )
        self._hypernyms: dict[str, list[str]] = defaultdict(list)
        self._hyponyms: dict[str, list[str]] = defaultdict(list)
        for number, line in enumerate(
            rerank.show_progress(rerank.read_lines(files[0]), "Reading WordNet"), 1
        ):
            try:
                # The licence at the top is indented.
                if line.strip() and not line.startswith(" "):
                    self._add_synset(line.partition("|")[0].split())
            except (ValueError, IndexError):
                raise rerank.RerankError(
                    f"{files[0]}, line {number}: not a WordNet synset. Get a whole copy of the file."
                ) from None

    def co_hyponyms(self, nouns: Iterable[str]) -> set[str]:
        """The nouns that share a hypernym with any sense of these. Synonyms are among them."""
        hypernyms = {hypernym for noun in nouns for hypernym in self._hypernyms.get(noun, ())}
        return {noun for hypernym in hypernyms for noun in self._hyponyms[hypernym]}

    def _add_synset(self, fields: list[str]) -> None:
        """Read a line of wndb(5): after the offset, file and type come counted lists of words and pointers."""
        end = 4 + 2 * int(fields[3], 16)
        words = [word for word in fields[4:end:2] if word.isalpha() and word.islower()]
        for pointer in range(end + 1, end + 1 + 4 * int(fields[end]), 4):
            if fields[pointer] == _HYPERNYM:
                self._hyponyms[fields[pointer + 1]] += words
                for word in words:
                    self._hypernyms[word].append(fields[pointer + 1])
