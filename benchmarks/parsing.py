"""Measures the figures in docs/reference/parsing.md: python benchmarks/parsing.py DATA en [--model FILE]

DATA holds treebanks/. Without --model, a model is trained first. Times are CPU time on one core.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from pathlib import Path

from rerank_parsers import Prefix, Sentence, Syntax, attachment_scores, read_treebank

# Training treebanks, the test treebank, and the limit on the model's size.
SETUPS = {
    "en": (["en_ewt-train"], "en_ewt-test", 3_200_000),
    "sv": (
        ["sv_talbanken_conv2015-train", "sv_pud-test", "sv_talbanken-dev"],
        "sv_talbanken-test",
        2_500_000,
    ),
}
BEAMS = (1, 2, 4, 8, 16, 32, 64)
CANDIDATES = 40
START_UP = """
import sys, time, numpy, rerank
start = time.process_time()
import rerank_parsers
rerank_parsers.Syntax.load(sys.argv[1])
print(time.process_time() - start)
"""


def seconds(work: Callable[[], object], runs: int = 5) -> float:
    """The median of several runs."""
    times = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def lower_cased(sentence: Sentence) -> Sentence:
    return sentence._replace(words=tuple(word._replace(form=word.form.lower()) for word in sentence.words))


def report_accuracy(syntax: Syntax, gold: list[Sentence]) -> None:
    print("beam   gold tags: UAS   LAS   predicted: UAS   LAS")
    for beam in BEAMS:
        kept = attachment_scores(gold, (syntax.parse(each, True, beam) for each in gold))
        tagged = attachment_scores(gold, (syntax.parse(each, False, beam) for each in gold))
        print(f"{beam:4} {kept.uas:16.2f} {kept.las:5.2f} {tagged.uas:16.2f} {tagged.las:5.2f}")
    print(f"UPOS {tagged.upos:.2f}, lemmas {tagged.lemmas:.2f}, of {tagged.words:,} words")
    lowered = [*map(lower_cased, gold)]
    print(f"UPOS in lower case {attachment_scores(lowered, map(syntax.parse, lowered)).upos:.2f}")
    tags = syntax.annotate([[token for token, _ in each.tokens()] for each in gold]).first_tags
    expected = [words[0].upos for each in gold for _, words in each.tokens()]
    right = statistics.mean(syntax.upos[tag] == upos for tag, upos in zip(tags, expected, strict=True))
    print(f"UPOS of each token's first word, without look-ahead or capitals {100 * right:.2f}")


def report_parsing_speed(model: Path, gold: list[Sentence]) -> None:
    def parse_all(syntax: Syntax, keep_tags: bool = True, beam: int = 1) -> None:
        for sentence in gold:
            syntax.parse(sentence, keep_tags, beam)

    syntax = Syntax.load(model)
    cases: dict[str, Callable[[], None]] = {
        "from tags": partial(parse_all, syntax),
        "from tags, loading the model each time": lambda: parse_all(Syntax.load(model)),
        "with tagging and lemmas": partial(parse_all, syntax, keep_tags=False),
        "from tags, beam 8": partial(parse_all, syntax, beam=8),
    }
    words = sum(len(sentence.words) for sentence in gold)
    for name, work in cases.items():
        print(f"parse {name}: {words / seconds(work):,.0f} words/s")


def report_prefix_speed(syntax: Syntax, gold: list[Sentence]) -> None:
    def follow() -> list[Prefix]:
        return [
            prefix for each in sample for prefix in accumulate(each, syntax.advance, initial=syntax.start())
        ]

    sentences = [[token for token, _ in sentence.tokens()] for sentence in gold]
    tokens = [token for sentence in sentences for token in sentence]
    print(f"annotate: {10 * len(tokens) / seconds(lambda: syntax.annotate(sentences * 10)):,.0f} tokens/s")
    sample = sentences[:200]
    print(f"advance at beam 4: {1e6 * seconds(follow) / sum(map(len, sample)):.0f} µs")
    words = [*dict.fromkeys(tokens)][:CANDIDATES]
    tags = syntax.annotate([words]).first_tags
    prefixes = follow()
    extending = seconds(lambda: [syntax.extend(prefix, words, tags) for prefix in prefixes]) / len(prefixes)
    print(f"extend at beam 4, {len(words)} words, {len(set(tags))} tags: {1e6 * extending:.0f} µs")


def report_start_up(model: Path) -> None:
    times = [float(subprocess.check_output([sys.executable, "-c", START_UP, model])) for _ in range(5)]
    print(f"import and load, after numpy and rerank: {1e3 * statistics.median(times):.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("language", choices=SETUPS)
    parser.add_argument("--model", type=Path, help="a model file; it is trained and written if it is missing")
    parser.add_argument("--features", default="moves")
    parser.add_argument("--label-features", default="labels")
    options = parser.parse_args()
    training, test, max_bytes = SETUPS[options.language]

    def read(name: str) -> list[Sentence]:
        return read_treebank(options.data / "treebanks" / f"{name}.conllu.xz")

    with tempfile.TemporaryDirectory() as folder:
        model = options.model or Path(folder) / "syntax.safetensors"
        if not model.exists():
            start = time.process_time()
            Syntax.train(
                [sentence for name in training for sentence in read(name)],
                options.language,
                features=options.features,
                label_features=options.label_features,
                max_bytes=max_bytes,
            ).save(model)
            print(f"training: {time.process_time() - start:.0f} s")
        syntax, gold = Syntax.load(model), read(test)
        print(f"{model.stat().st_size:,} bytes, {len(syntax.tags)} tags")
        report_accuracy(syntax, gold)
        report_parsing_speed(model, gold)
        report_prefix_speed(syntax, gold)
        report_start_up(model)


if __name__ == "__main__":
    main()
