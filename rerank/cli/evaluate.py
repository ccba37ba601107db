"""`rerank evaluate`."""

import dataclasses
import json
from typing import Annotated

from typer import Argument, Option

from rerank.cli import options
from rerank.errors import RerankError
from rerank.text.tokens import WORD


def command(
    file: Annotated[str, Argument(help="Text to type, a message a line; a folder, or - for standard input.")],
    model: options.Model = "en",
    k: options.Count = 5,
    learn: Annotated[
        bool, Option("--learn", help="Learn each line once it is typed. Nothing is stored.")
    ] = False,
    as_json: options.Json = False,
    scorer: options.Scorers = None,
    add_scorer: options.AddedScorers = None,
    plugin: options.Plugins = None,
    option: options.Options = None,
    mix: options.Mix = None,
    layout: options.Layout = None,
    unfiltered: options.Unfiltered = False,
    encoding: options.Encoding = None,
) -> None:
    """Simulate typing a text on a full keyboard and on 12 keys."""
    from rerank.evaluation import figures
    from rerank.evaluation.cautions import check_text
    from rerank.text.documents import read_texts

    predictor = options.open_predictor(
        model, scorer, add_scorer, unfiltered, plugin, option, mix=mix, layout=layout, strict=True
    )
    if learn and not predictor.offers_learned:
        raise RerankError(
            "--scorer names no plugin that learns. Use --add-scorer in its place, or drop --learn."
        )
    lines = list(filter(WORD.search, read_texts(file, encoding, predictor.language.code)))
    if not lines:
        raise RerankError(f"There are no words in {file}. Give some text to type.")
    check_text(file, lines, predictor)
    found = figures.evaluate(predictor, lines, k, learn)
    if as_json:
        print(json.dumps(dataclasses.asdict(found)))
        return
    print(f"words    {found.words:,}")
    print(f"KSR      {found.ksr:.2f}%  of keystrokes saved, with {k} suggestions")
    print(f"NWP      {found.nwp:.2f}%  of words offered before their first letter")
    if found.kspc is not None:
        print(f"KSPC     {found.kspc:.4f}  presses a letter, on 12 keys without completions")
        print(f"DA       {found.da:.2f}%  of words first in the 12-key list")
    print(f"unknown  {found.unknown:.2f}%  of words, left out of KSPC and DA")
    print(f"latency  {found.latency_mean_ms:.3f} ms a call; 99th percentile {found.latency_p99_ms:.3f} ms")
