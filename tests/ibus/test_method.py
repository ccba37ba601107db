import random

import pytest

import rerank
from rerank.errors import ProfileError
from rerank.ibus.method import InputMethod, Key

KEYS = {"\b": Key.BACKSPACE, "\t": Key.TAB, "\n": Key.ENTER, "\x1b": Key.ESCAPE, "↓": Key.DOWN, "↑": Key.UP}


class Program:
    """A text field. With a `lag` it reports its text before each key, as it was so many keys ago."""

    def __init__(self, predictor, lag, text="|"):
        self.before, self.after = text.split("|")
        self.method = InputMethod(predictor, self)
        self.method.set_reporting(lag is not None)
        self._lag, self._history = lag, []

    def commit(self, text):
        self.before += text

    def delete(self, before, after):
        assert self._lag is not None
        self.before, self.after = self.before[: len(self.before) - before], self.after[after:]

    def type(self, keys):
        for key in keys:
            self._history.append((self.before, self.after))
            if self._lag is not None:
                self.method.see(*self._history[max(len(self._history) - 1 - self._lag, 0)])
            if key in KEYS:
                used = self.method.press(KEYS[key])
            else:
                used = self.method.type_or_pick(key) if key.isdigit() else self.method.type(key)
            if not used:
                self.before = self.before[:-1] if key == "\b" else self.before + key
        return self

    def pick(self, word):
        assert self.method.pick([each.word for each in self.method.candidates].index(word))
        return self

    @property
    def text(self):
        return self.before + self.method.preedit + self.after


@pytest.fixture(scope="module")
def english():
    """The input method learns, so it cannot have the predictor that other tests share."""
    return rerank.load("en", strict=True)


@pytest.fixture(params=[None, 0, 3], ids=["silent", "prompt", "lagging"])
def lag(request):
    return request.param


@pytest.fixture
def predictor(tiny):
    return rerank.load(tiny, scorers={"ngram": 1})


@pytest.fixture
def learner(tiny, tmp_path):
    return rerank.load(tiny, profile=tmp_path / "me.db")


def uses(predictor):
    return {word.key: word.uses for word in predictor.profile.words()}


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("a cup of t1", "a cup of tea "),
        ("a cup of t\t, p\t?!", "a cup of tea, please?! "),
        ("a cup of t\t and", "a cup of tea and"),
        ("a cup of t\t-", "a cup of tea-"),
        ('said "go\t"', 'said "good" '),
        ("in lon\t", "in London "),
        ("a cup of tx\b\t", "a cup of tea "),
        ("a cup of t \b\t", "a cup of tea "),
        ("a cup of t↓↑\n", "a cup of tea "),
        ("a cup of t\n", "a cup of t\n"),
        ("a cup of t\x1b\t", "a cup of t\t"),
        ("costs \x1b13.21 or $1", "costs 13.21 or $1"),
        ("12", "12"),
    ],
)
def test_keys_give_the_same_text_in_every_kind_of_program(predictor, lag, keys, text):
    assert Program(predictor, lag).type(keys).text == text


def test_picks_are_spaced_as_the_library_spaces_them(predictor, lag):
    rng = random.Random(0)
    for _ in range(40):
        program = Program(predictor, lag)
        for _ in range(6):
            program.type(rng.choice(["t", "go", "don'", 'x "', "x (", "x,", "x\b", "x-"]))
            if candidates := program.method.candidates:
                text, then = program.text, rng.choice(["", ",", "-", '"', ")", "w"])
                chosen = rng.choice(candidates)
                expected = chosen.apply(text, then) + " " * (then in ',")' and then != "")
                assert program.pick(chosen.word).type(then).text.rstrip() == expected.rstrip()


def test_the_programs_text_is_context_and_a_pick_replaces_the_whole_word(predictor):
    assert Program(predictor, 0, "a glass of |").type("w\t").text == "a glass of water "
    assert Program(predictor, 0, "in lo|don today").type("n").pick("London").text == "in London today"


def test_corrections(english, lag):
    assert Program(english, lag).type("Did you reciev").pick("receive").type("?").text == "Did you receive? "


def test_committed_text_is_corrected_only_where_it_can_be_deleted(english):
    assert Program(english, 0).type("I reciev \b").pick("receive").text == "I receive "
    offered = Program(english, None).type("I reciev \b").method.candidates
    assert all(each.word.startswith("reciev") for each in offered)


def test_what_was_typed_is_learned_once(learner, lag):
    program = Program(learner, lag, "Theirs. |").type("Ask Dr. Zorb. ")
    assert uses(learner) == {"ask": 1, "dr": 1, "zorb": 1}
    program.type("\b\bs. Bye\nHalf a wor")
    program.method.leave()
    assert uses(learner) == dict.fromkeys(["ask", "dr", "zorb", "bye", "half", "a"], 1)


def test_a_private_field_gets_its_keys_and_teaches_nothing(learner, lag):
    program = Program(learner, lag).type("early ")
    program.method.set_private(True)
    assert program.type("swordfish t1. \t\n").text == "early swordfish t1. \t\n"
    assert (program.method.candidates, program.method.preedit) == ([], "")
    program.method.leave()
    program.method.set_private(False)
    program.type("Public\n")
    assert uses(learner) == {"public": 1}


def test_typing_goes_on_when_the_profile_cannot_be_saved(learner, monkeypatch):
    def refuse(_):
        raise ProfileError("The disk is full.")

    monkeypatch.setattr(learner.profile, "write", refuse)
    with pytest.warns(rerank.RerankWarning, match="disk is full"):
        assert Program(learner, 0).type("Go. a cup of t\t").text == "Go. a cup of tea "
