"""The words of an unfinished sentence, as plain attributes."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(slots=True, eq=False)
class PartialWord:
    """A treebank word, as far as it is known. Tags, features and labels are those of the parser's treebank."""

    index: int
    """Its place among the sentence's words, from 0."""
    text: str
    """In lower case. A token such as `don't` is two words."""
    lemma: str
    tag: str
    """Its part of speech, such as `NOUN`."""
    features: Mapping[str, str]
    """Such as `{"Number": "Plur"}`."""
    head: "PartialWord | None" = field(default=None, repr=False)
    """None while it waits for one, as the sentence's root always does."""
    label: str | None = None
    """Its relation to its head, such as `nsubj`."""
    children: "list[PartialWord]" = field(default_factory=list, repr=False)
    """Its dependents so far, from left to right."""

    def child(self, *labels: str) -> "PartialWord | None":
        """The first dependent with one of these labels, or a subtype of one: `nsubj` finds `nsubj:pass`."""
        for each in self.children:
            if each.label and each.label.partition(":")[0] in labels:
                return each
        return None
