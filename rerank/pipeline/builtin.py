"""The core's own plugins, which register like anyone's."""

from typing import TYPE_CHECKING

from rerank.pipeline.hooks import hookimpl

if TYPE_CHECKING:
    from rerank.pipeline.registry import Registry


@hookimpl
def rerank_register(registry: "Registry") -> None:
    registry.generator("ngram", "rerank.ngram.generator:Ngram")
    registry.filter("offensive", "rerank.filters.offensive:Offensive")
