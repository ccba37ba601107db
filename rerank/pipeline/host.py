"""What a plugin may ask of the model that it runs in."""

import inspect
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rerank.errors import PluginError, RerankError
from rerank.model.manifest import Component, Manifest
from rerank.pipeline.context import Context
from rerank.pipeline.faults import describe
from rerank.pipeline.registry import NAME, Registry
from rerank.profile.store import Profile
from rerank.text.layout import LayoutSource, open_layout
from rerank.text.matching import IdRanges, Matcher
from rerank.text.tokens import Tokeniser
from rerank.text.vocabulary import Vocabulary

if TYPE_CHECKING:
    from rerank.training.corpus import Corpus


class Host:
    """Makes each component once, on request: trained and saved if there is a corpus, and otherwise loaded."""

    def __init__(
        self,
        folder: Path,
        manifest: Manifest,
        vocabulary: Vocabulary,
        registry: Registry,
        layout: LayoutSource | None = None,
        corpus: "Corpus | None" = None,
        profile: Profile | None = None,
    ) -> None:
        self.language = vocabulary.language
        self.vocabulary = vocabulary
        self.tokeniser = Tokeniser(self.language)
        self.layout = open_layout(layout or manifest.layout or self.language.layout, self.language)
        self.profile = profile or Profile(None, vocabulary)
        self._matcher = Matcher(vocabulary, self.layout)
        self._folder = folder
        self._configured = manifest.components
        self._registry = registry
        self._corpus = corpus
        self._made: dict[str, Any] = {}

    def matching_ids(self, context: Context) -> IdRanges:
        """The vocabulary's words that fit what has been typed, as half-open ranges of ids."""
        return self._matcher.ranges(context.prefix, context.keys, context.completions)

    def component(self, name: str) -> Any:
        """Another plugin or a shared resource, ready for use. Ask while being made, not at each keystroke."""
        if name not in self._made:
            if not NAME.fullmatch(name):
                raise RerankError(f"{name!r} cannot name a plugin. Use letters, digits, - and _.")
            self._made[name] = self._make(name, self._configured.get(name) or Component(name))
        return self._made[name]

    def _make(self, name: str, component: Component) -> Any:
        entry = self._registry.entry(component.kind, "scorer", "generator", "filter", "resource")
        try:
            entry.check_options(component.options)
            wants_host = "host" in inspect.signature(entry.factory).parameters
            plugin = entry.factory(**component.options, **({"host": self} if wants_host else {}))
            self._prepare(plugin, name, component.kind)
        except RerankError:
            raise
        except Exception as error:
            raise PluginError(f"Plugin {name!r} {describe(error)} while starting. Mend it.") from error
        return plugin

    def _prepare(self, plugin: Any, name: str, kind: str) -> None:
        suffix = getattr(plugin, "file_suffix", ".bin")
        own = self._folder / f"{name}{suffix}"
        if self._corpus is not None and hasattr(plugin, "train"):
            plugin.train(self._corpus)
            plugin.save(own)
        elif hasattr(plugin, "load"):
            # A second use of one kind, under a name that was not trained, shares the first one's file.
            file = next(filter(Path.exists, [own, self._folder / f"{kind}{suffix}"]), None)
            if file:
                plugin.load(file)
            elif not getattr(plugin, "file_optional", False):
                raise RerankError(f"This model has no file for {name!r}. Train one with --scorer {name}.")
