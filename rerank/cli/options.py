"""The flags that several commands share."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from rerank.errors import RerankError, unknown_name
from rerank.pipeline.loading import load
from rerank.pipeline.predictor import Predictor

_FORMATS = ("arpa", "presage")

Model = Annotated[str, Option("--model", "-m", help="A shipped model's name, or a model folder.")]
Profile = Annotated[Path | None, Option("--profile", "-p", help="The file of a person's own words.")]
Count = Annotated[int, Option("-k", help="How many suggestions are shown.")]
Scorers = Annotated[
    list[str] | None,
    Option(
        "--scorer", metavar="NAME[=WEIGHT]", help="Use just these scorers and generators. Repeat for each."
    ),
]
AddedScorers = Annotated[
    list[str] | None,
    Option("--add-scorer", metavar="NAME[=WEIGHT]", help="Use this beside the model's own. Repeat for each."),
]
Mix = Annotated[str | None, Option("--mix", help="linear or loglinear, in place of the model's own.")]
Unfiltered = Annotated[bool, Option("--no-filter", help="Also suggest slurs and swearing.")]
Layout = Annotated[str | None, Option("--layout", help="A 12-key layout: en, sv, or a TOML file.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Encoding = Annotated[str | None, Option("--encoding", help="The input's encoding, instead of a guess.")]
Language = Annotated[str | None, Option("--language", "-l", help="A language code; en by default.")]
Scheduler = Annotated[str | None, Option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.")]
Format = Annotated[str | None, Option("--format", help="arpa or presage; by default, as the file suggests.")]
OutputFolder = Annotated[Path, Option("--output", "-o", help="The model folder to write.")]


def scorer_weights(scorers: list[str]) -> dict[str, float]:
    weights = {}
    for choice in scorers:
        name, _, weight = choice.partition("=")
        try:
            weights[name] = float(weight or 1)
        except ValueError:
            raise RerankError(f"Cannot read the scorer {choice}. Write NAME or NAME=0.5.") from None
    return weights


def chosen_format(file_format: str | None, presage_by_default: bool) -> str:
    if file_format is not None and file_format not in _FORMATS:
        raise unknown_name("format", file_format, _FORMATS)
    return file_format or ("presage" if presage_by_default else "arpa")


def open_predictor(
    model: str, scorers: list[str] | None, added: list[str] | None, unfiltered: bool, **choices: Any
) -> Predictor:
    return load(
        model,
        scorers=scorer_weights(scorers) if scorers else None,
        add_scorers=scorer_weights(added or []),
        filters=[] if unfiltered else None,
        **choices,
    )
