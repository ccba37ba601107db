"""Making a model's spelling file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import rerank
from rerank_plugins.spelling.habits import habits_of
from rerank_plugins.spelling.knowledge import Knowledge, untrained
from rerank_plugins.spelling.lexicon import CAPITALISED, LOWER, UPPER
from rerank_plugins.spelling.search.alphabet import UNIT, Alphabet, Array
from rerank_plugins.spelling.search.errors import usual_costs
from rerank_plugins.spelling.search.graph import Graph
from rerank_plugins.spelling.search.nearest import Finder
from rerank_plugins.spelling.training.census import Census
from rerank_plugins.spelling.training.endings import common_endings
from rerank_plugins.spelling.training.lists import read_pairs
from rerank_plugins.spelling.training.slips import learned_costs
from rerank_plugins.spelling.training.weeding import Weeder


class Files(NamedTuple):
    """docs/spelling.md explains these options."""

    dictionaries: Sequence[Path]
    lexicons: Sequence[Path]
    pairs: Sequence[Path]
    except_pairs: Sequence[Path]


def learn(host: rerank.Host, corpus: rerank.Corpus, files: Files, rare_words: bool) -> Knowledge:
    vocabulary, habits = host.vocabulary, habits_of(host.language.code)
    pairs = {pair for path in files.pairs for pair in read_pairs(path, host)}
    pairs -= {pair for path in files.except_pairs for pair in read_pairs(path, host)}
    has_lists = bool(files.dictionaries or files.lexicons)
    if census := Census(host, corpus) if has_lists or rare_words else None:
        if rare_words:
            census.add_rare_words()
        census.add_lists(files.dictionaries, files.lexicons)
    keys = sorted(census.spellings) if census else vocabulary.keys[vocabulary.first_word :]
    alphabet = Alphabet.of(keys)
    costs = usual_costs(alphabet, habits)
    arrays, details = untrained(alphabet, learned_costs(pairs, costs) if pairs else costs)
    if census:
        slips = Weeder(census, alphabet, Finder(alphabet, arrays), habits).slips(has_lists)
        keys = [key for key in keys if key not in slips]
        rare = [key for key in keys if not vocabulary.id_of(key) and not key.endswith(tuple(habits.endings))]
        arrays |= _graph_of(rare, census, alphabet)._asdict()
        arrays["word_costs"] = _vocabulary_costs(vocabulary.keys, census)
        arrays["slips"] = np.array(sorted(filter(None, map(vocabulary.id_of, slips))), np.uint32)
        details |= {"listed": len(census.spellings), "weeded": len(slips)}
    return arrays, details | {"endings": common_endings(keys, habits.stem_ends)}


def _vocabulary_costs(keys: Sequence[str], census: Census) -> Array:
    costs = np.array(list(map(census.cost, keys)))
    units: Array = np.rint((costs + np.logaddexp.reduce(-costs)) * UNIT)
    return units.clip(0, 255).astype(np.uint8)


def _graph_of(keys: Sequence[str], census: Census, alphabet: Alphabet) -> Graph:
    """Costs are whole nats, since words can share an ending only where their costs agree."""
    costs = np.array(list(map(census.cost, keys)))
    costs += np.logaddexp.reduce(-costs)
    notes = np.array([_note_for(census.spellings[key], key) for key in keys])
    return Graph.of(keys, costs.round(), alphabet, notes).minimised()


def _note_for(spelling: str, key: str) -> int:
    return LOWER if spelling == key else UPPER if spelling.isupper() else CAPITALISED
