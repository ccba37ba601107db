"""Trains a parser: a classifier for its moves and one for its labels."""

from collections import Counter
from collections.abc import Iterable, Sequence

from rerank import RerankError, show_progress
from rerank_parsers.feature_language import FeatureModel
from rerank_parsers.kernels.beam import label_choice_set
from rerank_parsers.kernels.layout import LEFT_ARC, MAX_CLASSES, REDUCE
from rerank_parsers.kernels.state import State
from rerank_parsers.projectivity import LIFT_MARK, lift
from rerank_parsers.training.examples import Examples
from rerank_parsers.training.oracle import follow_oracle
from rerank_parsers.treebank.sentence import Sentence

# Shift, Right-Arc and Left-Arc for a top without a head; Shift, Right-Arc and Reduce for one with.
_MOVE_CLASSES = ((0, 1, 2), (3, 4, 5))
_RAREST_LIFT = 5
# A label is weighed for an arc if this share of the arcs like it have it.
_LABEL_SHARE = 0.0005


class Trees:
    """A treebank's trees, made projective, with numbered labels."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        lifted = [
            lift([word.head or 0 for word in sentence.words], [word.deprel for word in sentence.words])
            for sentence in show_progress(sentences, "Lifting crossing arcs")
        ]
        counts = Counter(label for _, labels in lifted for label in labels)
        plain = Counter(word.deprel for sentence in sentences for word in sentence.words)
        if len(plain) > MAX_CLASSES:
            raise RerankError(
                f"The treebank has {len(plain)} relations. Merge them to {MAX_CLASSES} or fewer."
            )
        marked = [
            label for label, count in counts.most_common() if LIFT_MARK in label and count >= _RAREST_LIFT
        ]
        self.labels = [*(label for label, _ in plain.most_common()), *marked][:MAX_CLASSES]
        roots = Counter(word.deprel for sentence in sentences for word in sentence.words if word.head == 0)
        self.root_label = roots.most_common(1)[0][0]
        numbers = {label: number for number, label in enumerate(self.labels)}
        self._heads = [heads for heads, _ in lifted]
        self._label_ids = [
            [numbers.get(label, numbers[label.partition(LIFT_MARK)[0]]) for label in labels]
            for _, labels in lifted
        ]

    def examples(
        self,
        states: Iterable[State],
        upos_count: int,
        move_features: FeatureModel,
        label_features: FeatureModel,
    ) -> tuple[Examples, Examples]:
        """The oracle's moves and labels, given each sentence's tagged words."""
        moves = Examples(move_features, _MOVE_CLASSES)
        # Which labels go with which arcs is known only at the end; until then, all do.
        labels = Examples(label_features, [range(len(self.labels))] * (2 * upos_count))
        seen: list[Counter[int]] = [Counter() for _ in labels.choice_sets]
        trees = zip(states, self._heads, self._label_ids, strict=True)
        for state, heads, label_ids in show_progress(trees, "Following the oracle", len(self._heads)):
            for move, label in follow_oracle(state, heads, label_ids):
                if state.top:
                    attached = state.pop_move() == REDUCE
                    moves.add(state, attached, _MOVE_CLASSES[attached][min(move, LEFT_ARC)])
                if label >= 0:
                    choice_set = label_choice_set(state, move)
                    labels.add(state, choice_set, label)
                    seen[choice_set][label] += 1
        commonest = [label for label, _ in sum(seen, Counter[int]()).most_common(1)] or [0]
        labels.choice_sets = [
            sorted(label for label, count in counts.items() if count >= _LABEL_SHARE * counts.total())
            or commonest
            for counts in seen
        ]
        return moves, labels
