"""Making a model's spelling file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import rerank
from rerank import Array
from rerank_plugins.spelling.habits import habits_of
from rerank_plugins.spelling.knowledge import Knowledge, as_array, deflated, untrained
from rerank_plugins.spelling.lexicon import CAPITALISED, LOWER, UPPER, SpellingLexicon
from rerank_plugins.spelling.productivity import count_parts
from rerank_plugins.spelling.search.alphabet import UNIT, Alphabet
from rerank_plugins.spelling.search.dawg import Dawg
from rerank_plugins.spelling.search.errors import usual_costs
from rerank_plugins.spelling.search.nearest import Finder
from rerank_plugins.spelling.training.endings import common_endings
from rerank_plugins.spelling.training.error_model import learned_costs
from rerank_plugins.spelling.training.lexicon_filter import LexiconFilter
from rerank_plugins.spelling.training.pairs import read_pairs
from rerank_plugins.spelling.training.varieties import variant_pairs
from rerank_plugins.spelling.training.word_counts import LexiconCounts


class Files(NamedTuple):
    """docs/guides/spelling.md explains these options."""

    dictionaries: Sequence[Path]
    lexicons: Sequence[Path]
    pairs: Sequence[Path]
    except_pairs: Sequence[Path]
    varieties: Sequence[Path]


def learn(host: rerank.Host, corpus: rerank.Corpus, files: Files, rare_words: bool) -> Knowledge:
    vocabulary, habits = host.vocabulary, habits_of(host.language.code)
    pairs = {pair for path in files.pairs for pair in read_pairs(path, host)}
    pairs -= {pair for path in files.except_pairs for pair in read_pairs(path, host)}
    has_lists = bool(files.dictionaries or files.lexicons)
    if counts := LexiconCounts(host, corpus) if has_lists or rare_words else None:
        if rare_words:
            counts.add_rare_words()
        counts.add_lists(files.dictionaries, files.lexicons)
    keys = sorted(counts.spellings) if counts else vocabulary.keys[vocabulary.first_word :]
    alphabet = Alphabet.of(keys)
    costs = usual_costs(alphabet, habits)
    arrays, details = untrained(alphabet, learned_costs(pairs, costs) if pairs else costs)
    if counts:
        typos = LexiconFilter(counts, alphabet, Finder(alphabet, arrays), habits).typos(has_lists, rare_words)
        keys = [key for key in keys if key not in typos]
        rare = [key for key in keys if not vocabulary.id_of(key) and not key.endswith(tuple(habits.endings))]
        arrays |= _graph_of(rare, counts, alphabet)._asdict()
        arrays["word_costs"] = _vocabulary_costs(vocabulary.keys, counts)
        arrays["slips"] = np.array(sorted(filter(None, map(vocabulary.id_of, typos))), np.uint32)
        arrays["hyphenated"] = as_array(counts.hyphenated())
        details |= {"listed": len(counts.spellings), "weeded": len(typos)}
    if habits.compounds:
        arrays["parts"] = deflated(
            count_parts(vocabulary, SpellingLexicon(host, alphabet, arrays).costs, habits)
        )
    if files.varieties:
        arrays["variants"] = as_array(variant_pairs(host, files.varieties, habits))
    return arrays, details | {"endings": common_endings(keys, habits.stem_ends)}


def _vocabulary_costs(keys: Sequence[str], counts: LexiconCounts) -> Array:
    costs = np.array(list(map(counts.cost, keys)))
    units: Array = np.rint((costs + np.logaddexp.reduce(-costs)) * UNIT)
    return units.clip(0, 255).astype(np.uint8)


def _graph_of(keys: Sequence[str], counts: LexiconCounts, alphabet: Alphabet) -> Dawg:
    """A minimal DAWG. Costs are whole nats, since words can share an ending only where their costs agree."""
    costs = np.array(list(map(counts.cost, keys)))
    costs += np.logaddexp.reduce(-costs)
    notes = np.array([_note_for(counts.spellings[key], key) for key in keys])
    return Dawg.of(keys, costs.round(), alphabet, notes).minimised()


def _note_for(spelling: str, key: str) -> int:
    return LOWER if spelling == key else UPPER if spelling.isupper() else CAPITALISED
