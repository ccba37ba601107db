"""`rerank evaluate`."""

import dataclasses
import json
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from rerank.cli import options
from rerank.errors import RerankError
from rerank.pipeline.predictor import Predictor
from rerank.text.controls import printable
from rerank.text.tokens import WORD

if TYPE_CHECKING:
    from rerank.evaluation.agreement import Shares
    from rerank.evaluation.figures import Figures


def command(
    file: Annotated[
        str | None, Argument(help="Text to type, a message a line; a folder, or - for standard input.")
    ] = None,
    model: options.Model = "en",
    k: options.Count = 5,
    learn: Annotated[
        bool, Option("--learn", help="Learn each line once it is typed. Nothing is stored.")
    ] = False,
    conversation: Annotated[
        bool, Option("--conversation", help="Give each line the earlier ones since a blank line.")
    ] = False,
    agreement: Annotated[
        str | None, Option(metavar="FILE", help="Also measure agreement, on these pairs or this treebank.")
    ] = None,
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
    if not (file or agreement):
        raise RerankError("There is nothing to measure. Give a text, or --agreement FILE.")
    predictor = options.open_predictor(
        model, scorer, add_scorer, unfiltered, plugin, option, mix=mix, layout=layout, strict=True
    )
    if learn and not predictor.offers_learned:
        raise RerankError(
            "--scorer names no plugin that learns. Use --add-scorer in its place, or drop --learn."
        )
    shares = _agreement(predictor, agreement) if agreement else None
    found = _typed(predictor, file, k, learn, conversation, encoding) if file else None
    if as_json:
        agreeing = (
            {"agreement": shares.mean, "paradigms": shares.paradigms, "pairs": shares.pairs} if shares else {}
        )
        print(json.dumps((dataclasses.asdict(found) if found else {}) | agreeing))
        return
    if found:
        _print_figures(found)
    if shares:
        print(f"agreement {shares.mean:.2f}%  of {shares.pairs:,} pairs, as a mean over paradigms")
        print(*(f"{share:15.2f}%  {printable(name)}" for name, share in shares.paradigms.items()), sep="\n")


def _agreement(predictor: Predictor, file: str) -> "Shares":
    from rerank.evaluation.agreement import measure

    return measure(predictor._rankers["keyboard"], file, predictor._host.registry)


def _typed(
    predictor: Predictor, file: str, k: int, learn: bool, conversation: bool, encoding: str | None
) -> "Figures":
    from rerank.evaluation.cautions import check_text
    from rerank.evaluation.dialogues import turns_in
    from rerank.evaluation.figures import evaluate
    from rerank.text.documents import read_texts

    read = read_texts(file, encoding, predictor.language.code)
    lines: list[str] = list(turns_in(read) if conversation else filter(WORD.search, read))
    if not lines:
        raise RerankError(f"There are no words in {file}. Give some text to type.")
    check_text(file, lines, predictor)
    return evaluate(predictor, lines, k, learn)


def _print_figures(found: "Figures") -> None:
    print(f"words    {found.words:,}")
    print(f"KSR      {found.ksr:.2f}%  of keystrokes saved, with {found.k} suggestions")
    print(f"NWP      {found.nwp:.2f}%  of words offered before their first letter")
    if found.kspc is not None:
        print(f"KSPC     {found.kspc:.4f}  presses a letter, on 12 keys without completions")
        print(f"DA       {found.da:.2f}%  of words first in the 12-key list")
    print(f"unknown  {found.unknown:.2f}%  of words, left out of KSPC and DA")
    print(f"latency  {found.latency_mean_ms:.3f} ms a call; 99th percentile {found.latency_p99_ms:.3f} ms")
