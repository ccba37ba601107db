"""The `Host` of a model folder, which makes the plugins and sees to their files."""

import inspect
from pathlib import Path
from typing import Any, cast

from rerank.contract.context import Context
from rerank.contract.corpus import Corpus
from rerank.contract.host import Host, NgramModel, Part
from rerank.contract.registry import COMPONENT_ROLES, NAME, Registry
from rerank.errors import PluginError, RerankError
from rerank.model.folder import VOCABULARY_FILE, owner_of
from rerank.model.manifest import Component, Manifest
from rerank.pipeline.faults import describe
from rerank.pipeline.intake import Methods, methods_of
from rerank.profile.store import Profile, ProfileSource
from rerank.text.language import language_for
from rerank.text.layout import LayoutSource, open_layout
from rerank.text.matching import IdRanges, Matcher
from rerank.text.tokens import Tokeniser
from rerank.text.vocabulary import Vocabulary


class ModelHost(Host):
    """Makes each component once, on request: trained and saved if there is a corpus, and otherwise loaded."""

    profile: Profile

    def __init__(
        self,
        folder: Path,
        manifest: Manifest,
        registry: Registry,
        layout: LayoutSource | None = None,
        corpus: Corpus | None = None,
        profile: ProfileSource = None,
    ) -> None:
        self.folder, self.manifest, self.registry = folder, manifest, registry
        self.language = language_for(manifest.language, manifest.text_rules)
        self.vocabulary = Vocabulary.load(folder / VOCABULARY_FILE, self.language)
        self.tokeniser = Tokeniser(self.language)
        self.layout = open_layout(layout or manifest.layout or self.language.layout, self.language)
        self.profile = Profile(profile, self.vocabulary)
        self.made: dict[str, object] = {}
        self._matcher = Matcher(self.vocabulary, self.layout)
        self._corpus = corpus

    @property
    def ngram(self) -> NgramModel:
        return cast(NgramModel, self.component("ngram"))

    def matching_ids(self, context: Context) -> IdRanges:
        return self._matcher.ranges(context.prefix, context.keys, context.completions)

    def component(self, name: str, kind: type[Part] | type[object] = object) -> Any:
        if name not in self.made:
            if not NAME.fullmatch(name):
                raise RerankError(f"{name!r} cannot name a plugin. Use letters, digits, - and _.")
            self.made[name] = self._make(name, self.manifest.component(name))
        if not isinstance(self.made[name], kind):
            raise PluginError(f"Plugin {name!r} is not a {kind.__name__}. Give that name to one that is.")
        return self.made[name]

    def _make(self, name: str, component: Component) -> object:
        entry = self.registry.entry(component.kind, *COMPONENT_ROLES)
        try:
            entry.check_options(component.options)
            wants_host = "host" in inspect.signature(entry.factory).parameters
            plugin = entry.factory(**component.options, **({"host": self} if wants_host else {}))
            self._prepare(methods_of(plugin), name, component.kind)
        except RerankError:
            raise
        except Exception as error:
            raise PluginError(f"Plugin {name!r} {describe(error)} while starting. Mend it.") from error
        return plugin

    def _prepare(self, plugin: Methods, name: str, kind: str) -> None:
        own = self.folder / f"{name}{plugin.file_suffix}"
        if self._corpus is not None and plugin.train:
            if not plugin.save:
                raise PluginError(f"Plugin {name!r} has train but no save method. Give it one.")
            if not owner_of(own.name):
                raise RerankError(f"{own.name} is the model's own file. Give {name!r} another name.")
            plugin.train(self._corpus)
            plugin.save(own)
        elif plugin.load:
            # A second use of one kind, under a name that was not trained, shares the first one's file.
            file = next(filter(Path.exists, [own, self.folder / f"{kind}{plugin.file_suffix}"]), None)
            if file:
                plugin.load(file)
            elif not plugin.file_optional:
                raise RerankError(f"This model has no file for {name!r}. Train one with --scorer {name}.")
