"""The `Host` of a model folder, which makes the plugins and sees to their files."""

import functools
import inspect
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any, cast

from rerank.contract.context import Context
from rerank.contract.corpus import Corpus
from rerank.contract.host import Host, NgramModel, Part
from rerank.contract.registry import COMPONENT_ROLES, NAME, Entry, Registry
from rerank.errors import PluginError, RerankError, RerankWarning, UntrainedError
from rerank.model.folder import VOCABULARY_FILE, owner_of
from rerank.model.manifest import Component, Manifest
from rerank.pipeline.faults import blaming
from rerank.pipeline.intake import Methods, methods_of
from rerank.pipeline.models import with_bases
from rerank.pipeline.remedies import how_to_supply, how_to_train
from rerank.profile.store import Profile, ProfileSource
from rerank.text.language import language_for
from rerank.text.layout import LayoutSource, open_layout
from rerank.text.matching import IdRanges, Matcher
from rerank.text.tokens import Tokeniser
from rerank.text.vocabulary import Vocabulary


class ModelHost(Host):
    """Makes each component once, on request: loaded, or after `train_on`, trained and saved."""

    profile: Profile

    def __init__(
        self,
        folder: Path,
        manifest: Manifest,
        registry: Registry,
        layout: LayoutSource | None = None,
        profile: ProfileSource = None,
    ) -> None:
        self.folder, self.manifest, self.registry = folder, manifest, registry
        self.model = with_bases(folder, manifest, registry)
        self.language = language_for(manifest.language, manifest.text_rules)
        self.vocabulary = Vocabulary.load(self.model.path(VOCABULARY_FILE), self.language)
        self.tokeniser = Tokeniser(self.language)
        self.layout = open_layout(layout or manifest.layout or self.language.layout, self.language)
        self.profile = Profile(profile, self.vocabulary)
        self.made: dict[str, object] = {}
        self._matcher = Matcher(self.vocabulary, self.layout)
        self._corpus: Corpus | None = None
        self._kept: Collection[str] = ()
        self._making: list[str] = []
        """The component that was asked for, then the one that it asked for, and so on."""

    def train_on(self, corpus: Corpus, kept: Collection[str] = ()) -> None:
        """Train each component that is made from now on, but for the `kept`."""
        self._corpus, self._kept = corpus, kept

    @property
    def ngram(self) -> NgramModel:
        return cast(NgramModel, self.component("ngram"))

    def matching_ids(self, context: Context) -> IdRanges:
        return self._matcher.ranges(context.prefix, context.keys, context.completions)

    def component(self, name: str, kind: type[Part] | type[object] = object) -> Any:
        if name not in self.made:
            if not NAME.fullmatch(name):
                raise RerankError(f"{name!r} cannot name a plugin. Use letters, digits, - and _.")
            self._making.append(name)
            try:
                self.made[name] = self._make(name, self.manifest.component(name))
            finally:
                self._making.pop()
        if not isinstance(self.made[name], kind):
            raise PluginError(f"Plugin {name!r} is not a {kind.__name__}. Give that name to one that is.")
        return self.made[name]

    def entry(self, name: str, *roles: str) -> Entry:
        """The registry's entry for a component. The error for a missing one says where it came from."""
        kind = self.manifest.component(name).kind
        try:
            return self.registry.entry(kind, *roles)
        except RerankError:
            if not (origin := self.manifest.needs.get(kind)):
                raise
        raise RerankError(
            f"This model needs the plugin {kind!r}, from {origin}. {how_to_supply(name, origin)}"
        )

    def _make(self, name: str, component: Component) -> object:
        entry = self.entry(name, *COMPONENT_ROLES)
        with blaming(name, "while starting"):
            entry.check_options(component.options)
            wants_host = "host" in inspect.signature(entry.factory).parameters
            make = functools.partial(
                entry.factory, **component.options, **({"host": self} if wants_host else {})
            )
            methods = methods_of(plugin := make())
        if self._corpus is not None and methods.train and name not in self._kept:
            file = self._train(name, methods, self._corpus)
            with blaming(name, "while loading what it had just saved"):
                if file.exists() and (load := methods_of(make()).load):
                    load(file)
        elif methods.load:
            # A second use of one kind, under a name that was not trained, shares the first one's file.
            files = [self.model.path(f"{each}{methods.file_suffix}") for each in (name, component.kind)]
            if found := next(filter(Path.exists, files), None):
                with blaming(name, f"while loading {found.name}"):
                    methods.load(found)
            elif not (methods.file_optional or entry.ready):
                raise self._no_file(name, entry, methods)
        return plugin

    def _train(self, name: str, plugin: Methods, corpus: Corpus) -> Path:
        if not (plugin.train and plugin.save):
            raise PluginError(f"Plugin {name!r} has train but no save method. Give it one.")
        if plugin.score and not plugin.load:
            message = f"Plugin {name!r} has no load method, so what it learns is never used. Give it one."
            warnings.warn(message, RerankWarning, stacklevel=2)
        with blaming(name, "while training"):
            earlier = self.model.path(f"{name}{plugin.file_suffix}")
            if plugin.trains_further and plugin.load and earlier.exists():
                plugin.load(earlier)
            plugin.train(corpus)
        return self.save(name, plugin)

    def save(self, name: str, plugin: Methods) -> Path:
        file = self.folder / f"{name}{plugin.file_suffix}"
        if not owner_of(file.name):
            raise RerankError(f"{file.name} is the model's own file. Give {name!r} another name.")
        with blaming(name, "while saving"):
            if plugin.save:
                plugin.save(file)
        if plugin.load and not (file.exists() or plugin.file_optional):
            raise PluginError(
                f"Plugin {name!r} saved nothing as {file.name}. Write to just the path that save is given; "
                "if a library adds a suffix, set the class's file_suffix to it."
            )
        return file

    def _no_file(self, name: str, entry: Entry, plugin: Methods) -> RerankError:
        if not plugin.train:
            return RerankError(
                f"This model has no file for {name!r}, which has load but no train method. "
                "Give it one, or set file_optional."
            )
        wanted = self._making[0]
        remedy = how_to_train(wanted, self.entry(wanted, *COMPONENT_ROLES), entry.parses)
        needed = f", which {wanted!r} needs" if wanted != name else ""
        return UntrainedError(f"This model has no file for {name!r}{needed}. {remedy}")
