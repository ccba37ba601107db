"""Adding one scorer to a ready model, and finding out whether it helps."""

import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import msgspec

from rerank.contract.registry import Registry
from rerank.errors import RerankError, RerankWarning, UntrainedError
from rerank.evaluation.typist import Typist, evenly_spaced, words_of
from rerank.model.folder import writing_model
from rerank.model.manifest import Manifest
from rerank.pipeline.discovery import discover
from rerank.pipeline.host import ModelHost
from rerank.pipeline.intake import methods_of
from rerank.pipeline.loading import add_to, registered
from rerank.pipeline.models import resolve_model
from rerank.training.cards import write_card
from rerank.training.extending import extension_of, train_onto
from rerank.training.fit_report import FitReport
from rerank.training.fit_texts import File, FitTexts
from rerank.training.one_weight import DEV_WORDS
from rerank.training.trial import Trial


def fit(
    name: str,
    scorer: object = None,
    *,
    dev: File,
    model: File = "en",
    train: File | Iterable[File] = (),
    test: File | None = None,
    output: File | None = None,
    plugins: Iterable[object] = (),
    options: Mapping[str, Any] | None = None,
    resources: Mapping[str, Mapping[str, Any]] | None = None,
    k: int = 5,
    dev_words: int = DEV_WORDS,
    encoding: str | None = None,
) -> FitReport:
    """Train a scorer onto `model` if it is trainable, fit its weight alone on `dev`, and measure its gain.

    `scorer` is a class, an instance or a function; without it, `name` is a registered scorer or generator.
    Without `train`, half of `dev` is trained on. Without `test`, the gain is cross-fitted on `dev`.
    About `dev_words` of it are used at most. `output` gets a small folder that extends the model.
    """
    for argument, value in (("k", k), ("dev_words", dev_words)):
        if not isinstance(value, int) or value < 1:
            raise RerankError(f"{argument} is {value!r}. Give a whole number, 1 or more.")
    registry = discover(plugins)
    base = resolve_model(model, registry)
    base_host = ModelHost(base.folder, base.manifest, registry)
    with tempfile.TemporaryDirectory(prefix="rerank-", ignore_cleanup_errors=True) as scratch:
        destination = Path(output or Path(scratch, "model"))
        manifest = extension_of(base, destination, registry)
        choice = dict(options or {}) | ({} if scorer is None else {"kind": scorer})
        is_fixed = _declare(manifest, name, choice, resources or {}, registry)
        texts = FitTexts.read(base_host, train, dev, test, encoding)
        with writing_model(destination, manifest) as folder:
            halved = not texts.train and _is_untrained(ModelHost(folder, manifest, registry), name)
            trained_on = [Path(file).name for file in (texts.train.files if texts.train else [dev] * halved)]
            if halved:
                texts.train_on_half_of_dev(Path(scratch, "half.txt"))
            lines = evenly_spaced(texts.dev, dev_words)
            if len(lines) < (1 if test else 2):
                raise RerankError(
                    f"Too few lines of {dev} are left to fit on. Give more text, a message a line."
                )
            if texts.train:
                train_onto(folder, manifest, [name], [texts.train], registry)
                if not any(folder.iterdir()):
                    warnings.warn(
                        f"{name!r} learns nothing, so the training text is not used.", RerankWarning, 2
                    )
                    trained_on = []
            trial = Trial(
                ModelHost(folder, manifest, registry), base_host, name, Typist("keyboard", k), is_fixed
            )
            gain, times = trial.run(lines, texts.test)
            manifest.recipe = {"fit": {"name": name, "train": trained_on, "dev": Path(dev).name}}
            write_card(trial.host.model, name, destination)
            is_fitted = trial.fits
    cross_fitted = ", cross-fitted: odd lines at the weight from the even ones, and the reverse" * is_fitted
    return FitReport(
        **vars(gain),
        name=name,
        model=str(model),
        k=k,
        weights={mode: weights[name] for mode, weights in manifest.weights.items()},
        weight_is_fitted=is_fitted,
        dev_words=sum(1 for line in lines for _ in words_of(line)),
        trained_on=f"the first half of {dev}, which served nothing else"
        if halved
        else ", ".join(trained_on) or None,
        measured_on=str(test) if test else f"{dev}{cross_fitted}",
        base_ms=times[0],
        added_ms=times[1],
    )


def _declare(
    manifest: Manifest,
    name: str,
    choice: Mapping[str, Any],
    resources: Mapping[str, Mapping[str, Any]],
    registry: Registry,
) -> bool:
    """Put the scorer into the manifest. Returns whether its weight is to stay as it is given."""
    is_new = name not in manifest.weights["keyboard"]
    add_to(manifest, registered({name: choice}, registry))
    entry = registry.entry(manifest.components[name].kind, "scorer", "generator")
    manifest.needs[entry.name] = entry.origin
    if not is_new:
        message = f"The model has {name!r} already, so only the change to it is measured, and not its worth."
        warnings.warn(message, RerankWarning, stacklevel=3)
    elif "weight" not in choice:
        add_to(manifest, {name: entry.default_weight or 1.0})
    for resource, options in resources.items():
        registry.entry(resource, "resource").check_options(options)
    manifest.components |= manifest.with_options(resources)
    try:
        msgspec.json.encode(manifest)
    except TypeError as error:
        raise RerankError(f"An option of {name!r} cannot be saved. Use only values that JSON has.") from error
    return entry.fixed_weight or "weight" in choice


def _is_untrained(host: ModelHost, name: str) -> bool:
    """Whether the scorer lacks its file. An instance is taken to be trained, and is saved as it is."""
    try:
        methods = methods_of(host.component(name))
    except UntrainedError:
        return True
    if host.entry(name, "scorer", "generator").ready:
        if methods.save:
            host.save(name, methods)
        return False
    return bool(methods.train and not methods.load)
