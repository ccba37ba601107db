"""Keystroke savings of real libpresage with a database that `rerank export` wrote.

    python benchmarks/presage_export.py TEXT DATABASE

The text is given to Presage with OptiKey's apostrophe, U+2019.
"""

import argparse
import tempfile
from pathlib import Path

from keystrokes import K, type_text
from peers import Presage, Timed

import rerank


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text")
    parser.add_argument("database", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        presage = Presage(K, Path(scratch), arguments.database.resolve())

        def system(text: str) -> Timed:
            words, seconds = presage.timed(text.replace("'", "’"))
            return [word.replace("’", "'") for word in words], seconds

        savings, _ = type_text("Presage", system, list(rerank.read_lines(arguments.text)))
    print(f"KSR {savings:.2f}")


if __name__ == "__main__":
    main()
