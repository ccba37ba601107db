"""The models that a server holds."""

from collections.abc import Mapping
from pathlib import PurePath

from rerank.errors import RerankError
from rerank.pipeline.predictor import Predictor


class Models:
    """Predictors by name. The first is the default, and the others take its profile."""

    def __init__(self, predictors: Mapping[str, Predictor]) -> None:
        self.predictors = dict(predictors)
        first, *others = predictors.values()
        for other in others:
            other.profile.join(first.profile)

    @classmethod
    def of(cls, held: "Predictor | Models") -> "Models":
        return held if isinstance(held, Models) else cls({held.language.code: held})

    def chosen(self, name: str | None) -> Predictor:
        """The predictor that a request names. A folder's last part will do, if no other has it."""
        if name is None:
            return next(iter(self.predictors.values()))
        names = (
            [name] if name in self.predictors else [n for n in self.predictors if PurePath(n).name == name]
        )
        if len(names) != 1:
            raise RerankError(
                f"This server does not hold the model {name[:80]!r}. It holds: {', '.join(self.predictors)}. "
                "Name one of those, or start it with another --model."
            )
        return self.predictors[names[0]]
