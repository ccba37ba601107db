"""A whole scorer, which quick.toml names without packaging it."""


class Longer:
    """Favours the words that would save the most keys. A correction may be shorter than what is typed."""

    def score(self, context, candidates):
        return [1 + max(0, len(word) - len(context.prefix)) for word in candidates.keys]
