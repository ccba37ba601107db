"""From a typist's token to a treebank's words: `don't` to `do` and `n't`, `l'eau` to `l'` and `eau`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_TOKENS_PER_CLITIC = 3
_SHARE_SPLIT = 0.8


class Splitter(NamedTuple):
    """Splits folded tokens: `clitics` come off any that is not among `exceptions`, longest first.

    `proclitics` end in an apostrophe, and come off the front.
    """

    clitics: Sequence[str]
    exceptions: dict[str, Sequence[str]]
    proclitics: Sequence[str] = ()

    @classmethod
    def learn(cls, tokens: Iterable[tuple[str, tuple[str, ...]]]) -> "Splitter":
        """Learn from every token of a treebank, split or not, with its words."""
        seen: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
        for token, words in tokens:
            seen[token][words] += 1
        usual = {token: counts.most_common(1)[0][0] for token, counts in seen.items()}
        split_off = Counter(
            words[-1] for token, words in usual.items() if words[1:] and "".join(words) == token
        )
        clitics = [
            clitic
            for clitic, count in split_off.items()
            if count >= _TOKENS_PER_CLITIC
            and count >= _SHARE_SPLIT * sum(token.endswith(clitic) for token in usual)
        ]
        proclitics = sorted(
            token
            for token, counts in seen.items()
            if token.endswith("'") and token[:-1].isalpha() and counts[token,] >= _TOKENS_PER_CLITIC
        )
        by_rule = cls(sorted(clitics, key=len, reverse=True), {}, proclitics)
        exceptions = {token: words for token, words in usual.items() if by_rule.split(token) != words}
        return cls(by_rule.clitics, dict(exceptions), proclitics)

    def split(self, token: str) -> Sequence[str]:
        if token in self.exceptions:
            return self.exceptions[token]
        first, apostrophe, rest = token.partition("'")
        if rest and first + apostrophe in self.proclitics:
            return (first + apostrophe, *self.split(rest))
        for clitic in self.clitics:
            if token.endswith(clitic) and token != clitic:
                return (token.removesuffix(clitic), clitic)
        return (token,)
