"""One person's profile, for the predictors of several models."""

from rerank.profile.store import Profile


def share(first: Profile, *others: Profile) -> None:
    """Make the others read and write the first one's database. Each keeps its own language.

    With no file, each would otherwise have its own words and its own private mode. With one, the others'
    connections would keep Windows from setting a damaged file aside.
    """
    for other in others:
        other.close()
        other.path, other._opened, other._version = first.path, first._database, (-1, -1)
        other.refresh()
