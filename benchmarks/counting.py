"""How counting scales far beyond the text at hand.

    python benchmarks/counting.py TEXT SCRATCH 10 30 300 [--jobs N]

Makes that many million words from the folder TEXT, in SCRATCH, and trains the default n-gram alone on each size.
Lines are drawn with replacement and some of their words are swapped, so new words and n-grams keep coming.
"""

import argparse
import itertools
import resource
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from processes import measure

from rerank.text.reader import read_files

WORDS_PER_FILE = 1_000_000
SWAPPED = 0.15
"""The share of words that give way to one drawn from the whole text."""
COINED = 0.002
"""The share that give way to a compound of two such words."""
ONE_IN = 256
"""Distinct 4-grams are estimated from those whose hash is a multiple of this."""
LINE_END = 0


class Resampler:
    def __init__(self, folder: Path) -> None:
        numbers = defaultdict(itertools.count(1).__next__, {"\n": LINE_END})
        runs = ((*line.split(), "\n") for line in itertools.chain(*read_files(folder)))
        self.text = np.fromiter(map(numbers.__getitem__, itertools.chain.from_iterable(runs)), np.int32)
        self.spellings = np.array(list(numbers), object)
        self.words = self.text[self.text != LINE_END]
        self.starts = np.append(0, np.flatnonzero(self.text == LINE_END) + 1)

    def write(self, path: Path, seed: int) -> np.ndarray:
        """Write a file of `WORDS_PER_FILE`, and return the sampled hashes of its 4-grams."""
        rng = np.random.default_rng(seed)
        lines = rng.integers(len(self.starts) - 1, size=WORDS_PER_FILE // 4)
        lengths = self.starts[lines + 1] - self.starts[lines]
        enough = np.searchsorted(np.cumsum(lengths - 1), WORDS_PER_FILE) + 1
        lines, lengths = lines[:enough], lengths[:enough]
        shifts = np.repeat(self.starts[lines] - (np.cumsum(lengths) - lengths), lengths)
        numbers = self.text[shifts + np.arange(len(shifts))]
        luck = np.where(numbers == LINE_END, 1, rng.random(len(numbers)))
        numbers[luck < SWAPPED] = rng.choice(self.words, np.sum(luck < SWAPPED))
        runs = self.spellings[numbers]
        runs[luck < COINED] += self.spellings[rng.choice(self.words, np.sum(luck < COINED))]
        path.write_text(" ".join(runs.tolist()).replace("\n ", "\n"), "utf-8")
        grams = np.lib.stride_tricks.sliding_window_view(numbers, 4)
        hashes = np.zeros(len(grams), np.uint64)
        for column in grams.T:
            hashes = (hashes ^ hashes >> 29 ^ column.astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        return hashes[(grams != LINE_END).all(axis=1) & ((hashes >> 40) % ONE_IN == 0)]


def make_text(source: Path, files: list[Path]) -> None:
    if missing := [(seed, file) for seed, file in enumerate(files) if not file.with_suffix(".npy").exists()]:
        resampler = Resampler(source)
        for seed, file in missing:
            np.save(file.with_suffix(".npy"), resampler.write(file, seed))


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path)
    parser.add_argument("scratch", type=Path)
    parser.add_argument("millions", type=int, nargs="+")
    parser.add_argument("--jobs", default="1")
    options = parser.parse_args()
    options.scratch.mkdir(parents=True, exist_ok=True)
    files = [options.scratch / f"{number:04}.txt" for number in range(max(options.millions))]
    make_text(options.text, files)
    print("| million words | million distinct 4-grams | CPU s | CPU s a million | wall s | peak MB |")
    print("|---|---|---|---|---|---|")
    for millions in options.millions:
        hashes = np.concatenate([np.load(file.with_suffix(".npy")) for file in files[:millions]])
        distinct = len(np.unique(hashes)) * ONE_IN / 1e6
        command = [sys.executable, "-m", "rerank", "train", *map(str, files[:millions]), "--scorer", "ngram"]
        before = children_seconds()
        wall, megabytes = measure([*command, "--jobs", options.jobs, "-o", f"{options.scratch}/model"])
        cpu = children_seconds() - before
        print(
            f"| {millions} | {distinct:.1f} | {cpu:.0f} | {cpu / millions:.2f} | {wall:.0f} | {megabytes:.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
