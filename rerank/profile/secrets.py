"""Finding the secrets and the codes in a sentence. A secret is announced, as by `PIN`; a code only looks like one."""

import re
import tomllib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import regex

_LANGUAGES = tomllib.loads(Path(__file__).with_name("secrets.toml").read_text("utf-8"))


def _listed(kind: str) -> list[str]:
    entries = {entry for rules in _LANGUAGES.values() for entry in rules.get(kind, "").split(", ") if entry}
    return sorted(entries, key=lambda entry: (-len(entry), entry))


_LINKS, _DIGITS, _UNITS = (frozenset(_listed(kind)) for kind in ("links", "digits", "units"))
_BETWEEN = _LINKS.union(_listed("fillers"))
_LETTER = r"[\p{L}\p{M}]"
_PASSWORDS, _CODES, _ORDINARY = ("|".join(_listed(kind)) for kind in ("passwords", "codes", "ordinary"))
_HINT = re.compile(f"{_PASSWORDS}|{_CODES}".replace("*", ""))
"""Far quicker than `_CUE`, and found wherever that is."""
_CUE = regex.compile(
    rf"(?:{_ORDINARY})(*SKIP)(*FAIL)|(?P<password>{_PASSWORDS}){_LETTER}*"
    rf"|(?<!{_LETTER})(?:{_CODES.replace('*', _LETTER + '{0,20}')})(?!{_LETTER})"
)
_ATTACHED = re.compile(r"\S*(?:[:=]\S|\d)")
_CORE = regex.compile(r"[\p{L}\p{N}](?:.*[\p{L}\p{M}\p{N}])?")
_DIGIT = re.compile(r"\d")
_DIGIT_GROUPS = re.compile(r"\d[\d()./‐–-]*")
_YEAR_OR_ROUND = r"(?:(?:19|20)\d\d|[1-9]\d{0,2}00)"
_PLAIN_NUMBER = re.compile(
    rf"{_YEAR_OR_ROUND}(?:[-–/]{_YEAR_OR_ROUND})?|\d{{1,3}}(?:,\d{{3}})*(?:[.,]\d\d?)?"
    r"|\d{1,3}(?:[.:]\d\d){0,2}(?:[-–/x]\d{1,3}(?:[.:]\d\d)?)?"
)
"""A year, a round or small number, an amount, a time, or a range of them."""
_MEASURE = regex.compile(
    rf"(?P<number>\d[\d.,:/x–-]*?)['-]?(?P<unit>{_LETTER}+)(?:[-/]\d{{0,3}}{_LETTER}+)*|{_LETTER}+-\d\d?|\d\d?h\d\d"
)
"""As 5mg, 21st, 5-year-old, COVID-19 and 10h30."""
_EMAIL = re.compile(r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+")
_REACH = 12
"""How many runs after its cue an ordinary number can be a secret."""
_SHORTEST_CODE = 4
_SHORTEST_ANNOUNCED = 3
_DIGITS_OF_A_PHONE_NUMBER = 7


class Code(NamedTuple):
    key: str
    runs: range


class Findings(NamedTuple):
    secrets: set[int]
    """The places of the runs that must never be stored."""
    codes: list[Code]


def code_key(text: str) -> str:
    """A code's letters and digits, which stay the same however it is grouped."""
    return "".join(filter(str.isalnum, text.lower()))


class SecretFinder:
    """Reads the sentences of a text in order, since a secret can stand on the line after its cue."""

    def __init__(self, is_known: Callable[[str], object]) -> None:
        self._is_known = is_known
        self._left_open: list[str] = []

    def find(self, runs: Sequence[str]) -> Findings:
        carried, self._left_open = self._left_open, []
        text = " ".join([*carried, *runs]).lower()
        hinted = _HINT.search(text)
        if not (hinted or _DIGIT.search(text)):
            return Findings(set(), [])
        cores = [_core(run) for run in runs]
        codes = list(_codes(cores))
        cues = list(_CUE.finditer(text)) if hinted else []
        if not cues:
            return Findings(set(), codes)
        secrets = {at for code in codes for at in code.runs}
        for cue in cues:
            end = text.count(" ", 0, cue.end()) + 1 - len(carried)
            secrets.update(self._announced(cue, end, runs, cores))
        return Findings(secrets, [])

    def _announced(
        self, cue: regex.Match[str], end: int, runs: Sequence[str], cores: list[str]
    ) -> Iterator[int]:
        """The places of what a cue announces. `end` is that of the run after it: 0 or less if it was carried."""
        is_here, start = end > 0, max(end, 0)
        if is_here and _ATTACHED.match(cue.string, cue.end()):
            yield end - 1
        while start < len(runs) and (cores[start] in _BETWEEN or not cores[start]):
            start += 1
        is_linked = end < 0 or any(_links(runs[at], cores[at]) for at in range(max(end - 1, 0), start))
        is_awaited = _links(runs[-1], cores[-1])
        if is_here and (start == len(runs) or is_awaited):
            self._left_open = cue[0].split() + [":"] * is_awaited
        is_pin = is_here and is_linked and runs[end - 1].startswith("PIN")
        if is_pin or (cue["password"] and (is_here or is_linked or len(runs) == 1)):
            yield from range(start, len(runs))
        for at in range(start, min(start + _REACH, len(runs))):
            follows_link = is_linked if at == start else _links(runs[at - 1], cores[at - 1])
            if at == start or follows_link:
                yield from _number_at(cores, at)
            if follows_link and self._is_strange(cores[at]):
                yield at
        if cue["password"]:  # As in: xyzzy is my password.
            for at in range(max(end - 5, 0), end - 2):
                if cores[at + 1] in _LINKS and self._is_strange(cores[at]):
                    yield at

    def _is_strange(self, core: str) -> bool:
        return core.isalpha() and not self._is_known(core)


def _core(run: str) -> str:
    """A run in lower case, without the marks around it."""
    return found[0].lower() if (found := _CORE.search(run)) else ""


def _links(run: str, core: str) -> bool:
    return run.endswith((":", "=")) or (core in _LINKS and not run.endswith((".", "?", "!")))


def _number_at(cores: list[str], start: int) -> range:
    """The runs from `start` that make up a number of some length, in figures or words, unless it is a measure."""
    end = start
    while end < len(cores) and (cores[end] in _DIGITS or _DIGIT.search(cores[end])):
        end += 1
    length = sum(1 if core in _DIGITS else len(core) for core in cores[start:end])
    is_measure = end == start + 1 and (":" in cores[start] or _has_unit(cores, start))
    return range(start, end if length >= _SHORTEST_ANNOUNCED and not is_measure else start)


def _has_unit(cores: list[str], at: int) -> bool:
    if measure := _MEASURE.fullmatch(cores[at]):
        return measure["unit"] in _UNITS and len(measure["number"]) <= 6
    return len(cores[at]) <= 6 and at + 1 < len(cores) and cores[at + 1] in _UNITS


def _codes(cores: list[str]) -> Iterator[Code]:
    """Each long number, even if written in groups, and each mixture of letters and digits."""
    start = 0
    while start < len(cores):
        end = start
        while end < len(cores) and _DIGIT_GROUPS.fullmatch(cores[end]):
            end += 1
        if end > start + 1 and len(key := code_key("".join(cores[start:end]))) >= _DIGITS_OF_A_PHONE_NUMBER:
            yield Code(key, range(start, end))
        else:
            end = max(end, start + 1)
            for at in range(start, end):
                if _is_code(cores[at]) and not _has_unit(cores, at):
                    yield Code(code_key(cores[at]), range(at, at + 1))
        start = end


def _is_code(core: str) -> bool:
    if len(core) < _SHORTEST_CODE or not _DIGIT.search(core) or _EMAIL.fullmatch(core):
        return False
    measure = _MEASURE.fullmatch(core)
    return not _PLAIN_NUMBER.fullmatch((measure["number"] or "0") if measure else core)
