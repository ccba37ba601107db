"""Making a model's spelling file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import rerank
from rerank_plugins.spelling.habits import habits_of
from rerank_plugins.spelling.lexicon import CAPITALISED, LOWER, UPPER
from rerank_plugins.spelling.paper.trigrams import counted_trigrams
from rerank_plugins.spelling.search.alphabet import Alphabet
from rerank_plugins.spelling.search.errors import tabulate, usual_costs
from rerank_plugins.spelling.search.graph import Graph
from rerank_plugins.spelling.search.nearest import Finder
from rerank_plugins.spelling.speller import Knowledge
from rerank_plugins.spelling.training.census import Census
from rerank_plugins.spelling.training.endings import common_endings
from rerank_plugins.spelling.training.lists import read_pairs
from rerank_plugins.spelling.training.slips import learned_costs


class Files(NamedTuple):
    dictionaries: Sequence[Path]
    lexicons: Sequence[Path]
    pairs: Sequence[Path]
    except_pairs: Sequence[Path]


def learn(host: rerank.Host, corpus: rerank.Corpus, files: Files, count_trigrams: bool) -> Knowledge:
    vocabulary, habits = host.vocabulary, habits_of(host.language.code)
    census = (
        Census(host, corpus, files.dictionaries, files.lexicons)
        if files.dictionaries or files.lexicons
        else None
    )
    keys = sorted(census.spellings) if census else vocabulary.keys[vocabulary.first_word :]
    alphabet = Alphabet.of(keys)
    pairs = {pair for path in files.pairs for pair in read_pairs(path, host)}
    pairs -= {pair for path in files.except_pairs for pair in read_pairs(path, host)}
    errors = tabulate(learned_costs(pairs, usual_costs(alphabet, habits)), alphabet)
    slips = census.slips(alphabet, Finder(alphabet, errors), habits) if census else set()
    keys = [key for key in keys if key not in slips]
    rare = [key for key in keys if not vocabulary.id_of(key) and not key.endswith(tuple(habits.endings))]
    graph = _graph_of(rare, census, alphabet) if census and rare else Graph.of([], np.zeros(0), alphabet)
    arrays = errors | graph._asdict()
    arrays["slips"] = np.array(sorted(filter(None, map(vocabulary.id_of, slips))), np.uint32)
    if count_trigrams:
        arrays |= counted_trigrams(corpus)
    return arrays, {"alphabet": alphabet.letters, "endings": common_endings(keys, habits.stem_ends)}


def _graph_of(keys: Sequence[str], census: Census, alphabet: Alphabet) -> Graph:
    """Costs are whole nats, since words can share an ending only where their costs agree."""
    costs = np.array(list(map(census.cost, keys)))
    costs += np.logaddexp.reduce(-costs)
    notes = np.array([_note_for(census.spellings[key], key) for key in keys])
    return Graph.of(keys, costs.round(), alphabet, notes).minimised()


def _note_for(spelling: str, key: str) -> int:
    return LOWER if spelling == key else UPPER if spelling.isupper() else CAPITALISED
