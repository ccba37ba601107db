"""`rerank train`."""

import warnings
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from rerank.cli import options
from rerank.cli.info import summary
from rerank.errors import RerankError, RerankWarning
from rerank.model.folder import VOCABULARY_FILE, open_model
from rerank.pipeline.discovery import discover, opened
from rerank.pipeline.loading import find_model
from rerank.text.language import language_for
from rerank.text.vocabulary import Vocabulary


def command(
    output: options.OutputFolder,
    files: Annotated[list[str] | None, Argument(help="Text files or folders; - is standard input.")] = None,
    recipe: Annotated[
        Path | None, Option(help="A TOML recipe, instead of files; or compact, to use on them.")
    ] = None,
    data: Annotated[Path | None, Option(help="The recipe's $DATA folder; RERANK_DATA by default.")] = None,
    language: options.Language = None,
    encoding: options.Encoding = None,
    wrapped: Annotated[
        bool | None,
        Option("--wrapped/--not-wrapped", help="Whether paragraphs are hard-wrapped, instead of a guess."),
    ] = None,
    dev: Annotated[
        str | None, Option(help="Text like what will be typed. Each file is weighted to fit it.")
    ] = None,
    vocabulary: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="Also know these words, as from rerank vocabulary. Repeatable."),
    ] = None,
    order: Annotated[int | None, Option(help="The longest n-gram, 1 to 5; 4 by default.")] = None,
    smoothing: Annotated[
        str | None, Option(help="kneser-ney (the default), stupid-backoff or laplace.")
    ] = None,
    megabytes: Annotated[
        float | None, Option(help="Prune the n-gram file to this size; 32 by default.")
    ] = None,
    max_size: Annotated[
        str | None, Option(metavar="SIZE", help="Fit the whole model into this, such as 2.3MB or 500KB.")
    ] = None,
    scorer: Annotated[
        list[str] | None,
        Option(metavar="NAME[=WEIGHT]", help="Train just these beside the n-gram. Repeat for each."),
    ] = None,
    plugin: options.Plugins = None,
    option: options.Options = None,
    treebank: Annotated[
        list[str] | None,
        Option(help="A CoNLL-U or CoNLL-X file to train the tagger and parser on. Repeatable."),
    ] = None,
    stanza: Annotated[
        bool, Option("--stanza", help="Have Stanza annotate the text, in place of a treebank.")
    ] = False,
    download: Annotated[bool, Option("--download", help="Let Stanza download its models.")] = False,
    reuse: Annotated[
        str | None,
        Option(metavar="MODEL", help="A model from the same text. Only what it lacks is trained."),
    ] = None,
    layout: options.Layout = None,
    jobs: Annotated[int | None, Option(min=1, help="Worker processes; one for each core by default.")] = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Train a model from text files, or from a recipe. Flags override the recipe."""
    from rerank.text.toml_file import read_toml
    from rerank.training import trainer
    from rerank.training.presets import spelled_out
    from rerank.training.recipe import Locator, parse_recipe
    from rerank.training.workers import using_cluster

    registry = discover(plugins := opened(plugin or []))
    base = str(recipe) if str(recipe) in registry.named("recipe") else None
    recipe = None if base else recipe
    if bool(files) == bool(recipe):
        raise RerankError(
            f"The {base} recipe has no text of its own. Name some text files."
            if base
            else "Name either some text files, or a recipe with --recipe."
        )
    if recipe:
        written = read_toml(recipe)
        dev, layout = (name and _findable(name, recipe) for name in (dev, layout))
    else:
        groups = {name: [name] for name in files or ()} if dev else {"text": files or []}
        written = {"sources": {name: {"files": group} for name, group in groups.items()}} | _given(
            extends=base
        )
    if treebank or stanza or download:
        written.setdefault("resources", {})
    plan = parse_recipe(spelled_out(written | _given(max_size=max_size)), str(recipe or "The files"))
    content = plan.as_content() | _given(language=language, layout=layout, dev=dev and {"files": [dev]})
    content["ngram"] = content.get("ngram", {}) | _given(
        order=order, smoothing=smoothing, megabytes=megabytes
    )
    if vocabulary:
        content.setdefault("words", {})["lists"] = [_findable(name, recipe) for name in vocabulary]
    if scorer:
        content["scorers"] = {"ngram": 1.0} | options.scorer_weights(scorer)
    if settings := options.options_by_name(option or []):
        content["scorers"] = chosen = dict(content.get("scorers") or plan.scorers)
        options.require_in_use(settings, chosen)
        for name, given in settings.items():
            chosen[name] = (
                chosen[name] if isinstance(chosen[name], dict) else {"weight": chosen[name]}
            ) | given
    if treebank or stanza or download:
        syntax = content.setdefault("resources", {}).setdefault(registry.parser(), {})
        syntax |= _given(treebank=treebank and [_findable(name, recipe) for name in treebank])
        syntax |= {"stanza": syntax.get("stanza", {}) | {"download": download}} if stanza or download else {}
    for source in (*content["sources"].values(), content.get("dev", {})):
        source |= _given(encoding=encoding, wrapped=wrapped)
    locator = Locator(recipe.parent if recipe else None, data)
    earlier = find_model(reuse) if reuse else None
    with using_cluster(scheduler, output):
        trainer.train(parse_recipe(content, "Bad flag"), output, locator, plugins, jobs, reuse=earlier)
    _check_language(output)
    print(summary(output))


def _check_language(folder: Path) -> None:
    """Warn of a model whose words are not in the Latin script of its language, which is English unless given."""
    from rerank.evaluation.cautions import script_of

    language = language_for(open_model(folder).language)
    vocabulary = Vocabulary.load(find_model(folder, VOCABULARY_FILE), language)
    if (
        "cp1252" in language.code_pages
        and (script := script_of(vocabulary.keys[vocabulary.first_word :])) != "Latin"
    ):
        message = (
            f"The text is mostly in the {script} script, but the language is {language.code}. Set --language."
        )
        warnings.warn(message, RerankWarning, stacklevel=2)


def _findable(name: str, recipe: Path | None) -> str:
    """A flag's path as a recipe would find it: a recipe's paths are relative to the recipe."""
    return str(Path(name).resolve()) if recipe and Path(name).exists() else name


def _given(**flags: Any) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}
