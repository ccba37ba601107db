"""A person's own say over what the filters hide."""

from collections.abc import Callable, Sequence

import regex

from rerank.contract.candidates import Candidates
from rerank.contract.profile import Choices
from rerank.text.language import Language
from rerank.text.tokens import WORD

_POSSESSIVE = regex.compile(r"'s$")


def overruled(
    passes: Callable[[Candidates], Sequence[bool]],
    candidates: Candidates,
    choices: Choices,
    language: Language,
) -> list[bool]:
    """Whether each candidate may be shown, given whether it `passes` the filters.

    A block hides a word, its possessive, `l'` with it, and each phrase that has it. A shortcut's expansion is
    the person's own wording, so only a block hides it.
    """
    verdicts = list(passes(candidates))
    for at, key in enumerate(candidates.keys):
        if key in choices.blocked or (not key.isalpha() and _holds_any(key, choices.blocked, language)):
            verdicts[at] = False
        elif not verdicts[at]:
            proposal = candidates.proposals.get(key)
            is_expansion = proposal is not None and proposal.word in choices.shortcuts.values()
            verdicts[at] = is_expansion or _passes_but_for_allowed(key, passes, choices.allowed)
    return verdicts


def _holds_any(phrase: str, blocked: frozenset[str], language: Language) -> bool:
    words = WORD.findall(phrase)
    words += [language.split_elision(word)[1] for word in words]
    if not blocked.isdisjoint([*words, *(_POSSESSIVE.sub("", word) for word in words)]):
        return True
    padded = f" {phrase} "
    return " " in phrase and any(f" {entry} " in padded for entry in blocked)


def _passes_but_for_allowed(
    key: str, passes: Callable[[Candidates], Sequence[bool]], allowed: frozenset[str]
) -> bool:
    if key in allowed:
        return True
    rest = WORD.sub(lambda word: "" if word[0] in allowed else word[0], key)
    return rest != key and passes(Candidates((rest,), (rest,), (0,)))[0]
