"""Linear interpolation of the sources, with weights that depend on the context.

A source's weight after a context is proportional to exp(its bias + coefficients · evidence). The evidence is what
the source knows of each ending of that context, so a small source that fits the dev text counts for much
where it has seen the context, and for little where it has not.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rerank.errors import import_extra
from rerank.model.arrays import Array
from rerank.training.ngrams.counts import Grams
from rerank.training.ngrams.shards import DEV
from rerank.training.ngrams.smoothing import Estimate, Smoothing

_KINDS_OF_EVIDENCE = 3
_VERBATIM_SAY = 4
_PULL_TO_PRIOR = 1.0
"""The L2 penalty, in nats of dev likelihood. It keeps a short dev text from switching sources off."""


class Observations(NamedTuple):
    """What each source says of the dev words at one level."""

    probability: Array
    """[word, source]"""
    evidence: Array
    """[word, source, kind of evidence for each ending]"""


@dataclass
class Mixture:
    weights: Array
    """Of each source, regardless of context."""
    biases: list[Array]
    coefficients: list[Array]
    verbatim: Sequence[int] = ()
    """The sources that have more say after a context of the greatest length, if they have seen it."""

    @classmethod
    def fixed(cls, weights: Array, order: int) -> "Mixture":
        coefficients = [np.zeros((depth, _KINDS_OF_EVIDENCE)) for depth in range(order)]
        return cls(weights, [np.log(weights + 1e-12)] * order, coefficients)

    @classmethod
    def fitted(cls, weights: Array, shards: list[list[Observations]]) -> "Mixture":
        """Maximise the likelihood of the dev words, at each level alone."""
        prior = np.log(weights + 0.1 / len(weights))
        fits = [
            _fit(Observations(*map(np.concatenate, zip(*level, strict=True))), prior)
            for level in zip(*shards, strict=True)
        ]
        return cls(weights, [bias for bias, _ in fits], [coefficients for _, coefficients in fits])

    def mix(self, levels: list[Grams], smoothing: Smoothing) -> list[Estimate]:
        """The merged estimate. Its `occurrences` are each context's expected share of the text to be typed."""
        merged = [Estimate(np.zeros(len(level.word)), *np.zeros((2, len(level.parent)))) for level in levels]
        totals = [np.zeros(len(level.parent)) for level in levels]
        for source, weight in enumerate(self.weights):
            estimates = smoothing.estimates(levels, source)
            evidence = list(map(_evidence, estimates[1:])) if self.coefficients[-1].any() else []
            for depth, (level, estimate) in enumerate(zip(levels, estimates, strict=True)):
                logit = np.full(1, self.biases[depth][source], np.float32)
                for ending, coefficients in enumerate(self.coefficients[depth].astype(np.float32)):
                    logit = logit[levels[ending + 1].parent]
                    if evidence:
                        logit += np.einsum("k,kc->c", coefficients, evidence[ending])
                say = np.exp(logit)
                if source in self.verbatim and depth and level is levels[-1]:
                    say[estimate.occurrences > 0] *= _VERBATIM_SAY
                totals[depth] += say
                merged[depth].probability[:] += say[level.context] * estimate.probability
                merged[depth].backoff[:] += say * estimate.backoff
                merged[depth].occurrences[:] += estimate.occurrences * (weight / smoothing.sizes[source])
        return [
            Estimate(probability / total[level.context], backoff / total, occurrences)
            for level, (probability, backoff, occurrences), total in zip(levels, merged, totals, strict=True)
        ]


def observe(levels: list[Grams], smoothing: Smoothing) -> list[Observations]:
    """What the sources say of a shard's dev rows."""
    by_source = []
    for source in range(len(smoothing.sizes)):
        estimates = smoothing.estimates(levels, source)
        by_source.append([_observe(levels, estimates, depth) for depth in range(len(levels))])
    return [
        Observations(*(np.stack(column, axis=1) for column in zip(*level, strict=True)))
        for level in zip(*by_source, strict=True)
    ]


def _observe(levels: list[Grams], estimates: list[Estimate], depth: int) -> tuple[Array, Array]:
    entries = levels[depth].entries_of(DEV)
    contexts = levels[depth].context[entries]
    evidence = np.empty((len(entries), depth, _KINDS_OF_EVIDENCE), np.float32)
    for ending in range(depth, 0, -1):
        evidence[:, ending - 1] = _evidence(estimates[ending], contexts).T
        contexts = levels[ending].parent[contexts]
    return estimates[depth].probability[entries], evidence.reshape(len(entries), depth * _KINDS_OF_EVIDENCE)


def _evidence(estimate: Estimate, contexts: Array | slice = slice(None)) -> Array:
    """Whether a source has seen each context, how often, and how sure it is of what follows."""
    occurrences = estimate.occurrences[contexts].astype(np.float32)
    return np.stack(
        [occurrences > 0, np.log(occurrences + 1), np.log(estimate.backoff[contexts])], dtype=np.float32
    )


def _fit(observed: Observations, prior: Array) -> tuple[Array, Array]:
    optimize = import_extra("scipy.optimize", "train")
    probability = observed.probability.astype(float)
    evidence = observed.evidence.reshape(probability.size, observed.evidence.shape[2]).T.astype(
        float, order="C"
    )
    # Scaling the evidence cuts the optimiser's steps several times over.
    scale = 1 / np.sqrt(1 + np.einsum("ke,ke->k", evidence, evidence) / (probability.size + 1) * len(prior))
    evidence *= scale[:, None]

    def loss_and_gradient(change: Array) -> tuple[float, Array]:
        tilt = np.einsum("k,ke->e", change[len(prior) :], evidence).reshape(probability.shape)
        logits = prior + change[: len(prior)] + tilt
        weights = np.exp(logits - logits.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        shares = weights * probability
        likelihood = shares.sum(axis=1, keepdims=True)
        excess = weights - shares / likelihood
        gradient = np.concatenate([excess.sum(axis=0), np.einsum("e,ke->k", excess.ravel(), evidence)])
        penalty = _PULL_TO_PRIOR * change
        return float(penalty @ change / 2 - np.log(likelihood).sum()), gradient + penalty

    start = np.zeros(len(prior) + len(evidence))
    change = optimize.minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", tol=1e-7).x
    return prior + change[: len(prior)], (change[len(prior) :] * scale).reshape(-1, _KINDS_OF_EVIDENCE)
