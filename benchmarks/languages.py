"""The tables of docs/guides/languages.md.

    python benchmarks/languages.py DATA [--table NAME]... [--language CODE]...

The peers need: apt-get install presage libpresage-data onboard onboard-data
"""

import argparse
import functools
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from keystrokes import K, ours, type_text
from peers import Onboard, Presage
from scorers import SYNTAX, outcomes_by_system, sums_by_system

import rerank
from rerank.evaluation.agreement import by_paradigm, read_pairs
from rerank.evaluation.figures import evaluate
from rerank.model.folder import open_model
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost

LINES = 200
STARTS = 5
WITHOUT_SYNTAX = f"without {', '.join(SYNTAX)}"
NGRAM_ALONE = f"without neural, {', '.join(SYNTAX)}"

Rows = Iterator[Sequence[object]]


class Language(NamedTuple):
    code: str
    dialogue: str
    treebank: str
    locale: str

    def lines(self, data: Path, text: str) -> list[str]:
        return list(rerank.read_lines(data / "eval" / self.code / f"{text}.txt"))[:LINES]

    def host(self) -> ModelHost:
        folder = rerank.find_model(self.code)
        return ModelHost(folder, open_model(folder), discover())


ENGLISH = Language("en", "dailydialog-dev", "en_ewt", "en_US")
LANGUAGES = [
    Language("de", "xdailydialog-dev", "de_gsd", "de_DE"),
    Language("es", "fillets-dialogue-dev", "es_gsd", "es_ES"),
    Language("fr", "diabla-dev", "fr_gsd", "fr_FR"),
    Language("sv", "fillets-dialogue-dev", "sv_talbanken", "sv_SE"),
]


def savings(data: Path, languages: Sequence[Language]) -> Rows:
    yield "model", "news", "dialogue"
    for language in languages:
        predictor = rerank.load(language.code, strict=True)
        texts = (language.lines(data, text) for text in ("ntrex-news", language.dialogue))
        yield language.code, *(f"{evaluate(predictor, lines, keypad=False).ksr:.2f}" for lines in texts)


def peers(data: Path, languages: Sequence[Language]) -> Rows:
    yield "model", "Onboard", "Presage"
    for language in languages:
        with tempfile.TemporaryDirectory() as scratch:
            systems = [Onboard(K, Path(f"/usr/share/onboard/models/{language.locale}.lm")).timed]
            if (database := Path(f"/usr/share/presage/database_{language.code}.db")).exists():
                systems.append(Presage(K, Path(scratch), database).timed)
            lines = language.lines(data, language.dialogue)
            yield language.code, *(f"{type_text('a peer', system, lines)[0]:.1f}" for system in systems)


def syntax(data: Path, languages: Sequence[Language]) -> Rows:
    yield "model", "n-gram", "with syntax", "gain", "n-gram and network", "with syntax", "gain"
    for language in languages:
        sums = sums_by_system(language.host(), "keyboard", language.lines(data, "ntrex-news"))
        ksr = {name: 100 * (1 - each["keys"] / each["unaided"]) for name, each in sums.items()}
        compared = (ksr[NGRAM_ALONE], ksr["without neural"]), (ksr[WITHOUT_SYNTAX], ksr["all"])
        yield language.code, *(f"{old:.2f} | {new:.2f} | {new - old:+.2f}" for old, new in compared)


def agreement(data: Path, languages: Sequence[Language]) -> Rows:
    systems = {"n-gram": NGRAM_ALONE, "without `agreement`": "without agreement", "all": "all"}
    yield "model", "paradigm", "pairs", *systems
    for language in languages:
        host = language.host()
        treebank = data / "treebanks" / f"{language.treebank}-test.conllu.xz"
        pairs = read_pairs(treebank, language.code, host.registry)
        scored = outcomes_by_system(host, pairs)
        outcomes = [scored[name] for name in systems.values()]
        means = [statistics.fmean(by_paradigm(pairs, each).values()) for each in outcomes]
        yield language.code, "mean over paradigms", len(pairs), *(f"{mean:.1f}" for mean in means)
        groups = {
            name: [pair.paradigm == name for pair in pairs] for name in sorted({p.paradigm for p in pairs})
        }
        groups["a noun in between"] = [pair.paradigm.endswith("across_noun") for pair in pairs]
        groups["all pairs"] = [True] * len(pairs)
        for name, chosen in groups.items():
            yield language.code, name, sum(chosen), *(f"{100 * each[chosen].mean():.1f}" for each in outcomes)


def costs(data: Path, languages: Sequence[Language]) -> Rows:
    yield "model", "MB", "a keystroke, ms", "times English", "start-up, s", "times English"
    english = None
    for language in (ENGLISH, *languages):
        own = _seconds_a_keystroke(data, language), min(_seconds_to_start(language) for _ in range(STARTS))
        english = english or own
        size = sum(file.stat().st_size for file in rerank.find_model(language.code).iterdir())
        ratios = [f"{mine / theirs:.2f}" for mine, theirs in zip(own, english, strict=True)]
        yield language.code, f"{size / 1e6:.2f}", f"{1e3 * own[0]:.2f}", ratios[0], f"{own[1]:.2f}", ratios[1]


def _seconds_a_keystroke(data: Path, language: Language) -> float:
    system = functools.partial(ours, rerank.load(language.code, strict=True))
    lines, started = language.lines(data, language.dialogue), time.process_time()
    _, asked = type_text(language.code, system, lines)
    return (time.process_time() - started) / len(asked)


def _seconds_to_start(language: Language) -> float:
    """Processor time, from a new process to its first suggestion."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    program = f"import rerank; rerank.load({language.code!r}).suggest('Hotel ')"
    subprocess.run([sys.executable, "-c", program], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    tables = {table.__name__: table for table in (savings, peers, syntax, agreement, costs)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--table", action="append", choices=tables)
    parser.add_argument("--language", action="append", choices=[each.code for each in LANGUAGES])
    arguments = parser.parse_args()
    languages = [each for each in LANGUAGES if each.code in (arguments.language or [each.code])]
    for name in arguments.table or tables:
        for number, row in enumerate(tables[name](arguments.data, languages)):
            print("|", " | ".join(map(str, row)), "|", flush=True)
            if not number:
                print("|---" * len(row) + "|")
        print()


if __name__ == "__main__":
    main()
