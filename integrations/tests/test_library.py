"""The C library under AddressSanitizer. With WINE set to Wine's command, the DLL gets the stand-in's tests too."""

import json
import os
import random
import shlex
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import pytest

import rerank
from rerank.evaluation.typist import Trace, Typist

HERE = Path(__file__).parent
SOURCES = HERE.parent / "presage"
WORDS = ["tea", 'café "word": 🙂']
WINE = os.environ.get("WINE")


class Client:
    def __init__(self, process):
        self.process = process

    def call(self, command, one="", two=""):
        arguments = (f"x{(text if isinstance(text, bytes) else text.encode()).hex()}" for text in (one, two))
        print(command, *arguments, file=self.process.stdin, flush=True)
        status, *results = self.process.stdout.readline().split()
        return int(status), [bytes.fromhex(result[1:]).decode() for result in results]

    def predict(self, past, future=""):
        status, words = self.call("predict", past, future)
        assert status == 0
        return words

    def type(self, text, before="", window=None):
        """Predict at each key, as clients do. \\b is a backspace."""
        self.predict(before.encode()[-window if window else 0 :])
        for key in text:
            before = before[:-1] if key == "\b" else before + key
            self.predict(before.encode()[-window if window else 0 :])

    def error(self):
        return self.call("get", "Rerank.ERROR")[1][0]

    def close(self):
        self.process.stdin.close()
        assert self.process.wait(20) == 0  # A sanitiser's finding, a leak too, would change it.


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built") / "with spaces"
    folder.mkdir()

    def compile_(compiler, output, *arguments):
        subprocess.run([compiler, "-I", SOURCES, "-o", folder / output, *arguments], check=True)

    sources = [file for file in SOURCES.glob("*.c") if file.stem != "system_windows"]
    sanitised = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    compile_("cc", "driver", *sanitised, HERE / "driver.c", *sources)
    compile_("cc", "stand_in", HERE / "stand_in.c")
    if WINE:
        subprocess.run(["make", "--silent", "-C", SOURCES, "dll"], check=True)
        (dll := folder / "libpresage-1.dll").write_bytes((SOURCES / dll.name).read_bytes())
        compile_("x86_64-w64-mingw32-gcc", "driver.exe", HERE / "driver.c", dll)
        compile_("x86_64-w64-mingw32-gcc", "stand_in.exe", HERE / "stand_in.c")
    return folder


@pytest.fixture
def start(built, environment, tmp_path):
    """start(VARIABLE=value, ...) gives a client of the real engine."""
    with ExitStack() as stack:

        def client(command=(built / "driver",), **variables):
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
            process = subprocess.Popen(command, env=environment | variables, cwd=tmp_path, **pipes)
            stack.callback((started := Client(stack.enter_context(process))).close)
            return started

        yield client


@pytest.fixture(params=["posix", "windows"] if WINE else ["posix"])
def mocked(request, start, built, tmp_path):
    """Like `start`, with the stand-in as the engine."""
    if request.param == "posix":
        return lambda **variables: start(**{"RERANK_COMMAND": str(built / "stand_in")} | variables)
    for old in built.parent.glob("wine/drive_c/users/*/AppData/Roaming/rerank/*"):
        old.unlink()
    wine = {
        "WINEPREFIX": str(built.parent / "wine"),
        "WINEDEBUG": "-all",
        "RERANK_COMMAND": f"Z:{built}/stand_in.exe",
    }
    return lambda **variables: start((WINE, built / "driver.exe"), **wine | variables)


@pytest.fixture
def logged(tmp_path):
    def requests(op):
        lines = map(json.loads, (tmp_path / "requests.log").read_bytes().splitlines())
        return [request for request in lines if request["op"] == op]

    return SimpleNamespace(
        requests=requests,
        learned=lambda: [request["text"].strip() for request in requests("learn")],
        starts=lambda: [line.split("\t") for line in (tmp_path / "starts.log").read_text().splitlines()],
    )


def test_any_bytes_reach_the_engine_as_json(mocked, logged):
    client, rng = mocked(), random.Random(0)
    texts = ['a "b" \\ \n\t\x01 é ’ 🙂', "é" * 500_000]
    for text in (
        *texts,
        b"caf\xe9",
        *(bytes(rng.choices(range(1, 256), k=rng.randrange(600))) for _ in range(200)),
    ):
        assert client.predict(text, text) == WORDS
    first, long, latin, *_ = logged.requests("suggest")
    assert (first["text"], first["after"], latin["text"]) == (texts[0], texts[0], "café")
    assert (long["text"], long["after"]) == ("é" * 4096, "é" * 128)


def test_a_child_that_dies_is_replaced_within_the_call(mocked, logged, tmp_path):
    client = mocked()
    assert client.predict("QUIT") == client.predict("after it has gone") == WORDS
    (tmp_path / "die-once").touch()
    assert client.predict("killed in mid-answer") == WORDS
    assert (len(logged.starts()), client.error()) == (3, "")


@pytest.mark.parametrize("fault", ["DIE", "FLOOD"])
def test_a_child_that_keeps_failing_is_not_started_at_every_key(mocked, logged, fault):
    client = mocked()
    assert client.predict(fault) == client.predict("the next key") == []
    assert len(logged.starts()) == 2
    assert "RERANK_COMMAND" in client.error()


def test_a_stalled_child_is_given_up(mocked):
    client = mocked()
    client.call("set", "Rerank.TIMEOUT", "500")
    assert client.predict("STALL") == []
    assert "in time" in client.error()
    assert client.predict("the next key") == WORDS


def test_bad_answers_and_bad_calls_do_no_harm(mocked):
    client = mocked()
    assert (client.predict("REFUSE"), client.error()) == ([], "Refused.")
    assert client.predict("JUNK") == ["\ufffd\ufffd12\ufffd"]
    assert client.call("misuse") == (0, [])
    assert mocked(RERANK_COMMAND="no-such-program").predict("a") == []


def test_saved_settings_reach_the_next_handle_as_optikey_needs(mocked, logged):
    first, profile = mocked(), 'it\'s "my" $HOME; x\\'
    settings = {
        "Presage.Predictors.DefaultSmoothedNgramPredictor.DBFILENAME": r"C:\Åsa\database.db",
        "Presage.Selector.REPEAT_SUGGESTIONS": "No",
        "Presage.Selector.SUGGESTIONS": "1",
        "Rerank.PROFILE": profile,
    }
    assert [first.call("set", *setting)[0] for setting in settings.items()] == [0] * 4
    assert first.call("set", "Presage.Selector.SUGGESTIONS", "-1")[0] == first.call("get", "Unknown")[0] == 1
    assert first.call("save")[0] == first.call("save")[0] == 0
    second = mocked(RERANK_MODEL="sv")
    assert {name: second.call("get", name)[1][0] for name in settings} == settings
    assert second.predict("a") == ["tea"]
    assert logged.requests("suggest")[0].items() >= {"k": 1, "repeats": False}.items()
    assert ["serve", "--stdio", "--model", "sv", "--profile", profile] in logged.starts()


def test_a_settings_file_from_notepad_is_read(start, built, tmp_path):
    (tmp_path / ".config/rerank").mkdir(parents=True)
    content = (
        '\ufeffRerank.PROFILE="a b.db" \r\n\r\n# me\r\njunk\r\nRerank.TIMEOUT = soon\r\nRerank.MODEL = sv'
    )
    (tmp_path / ".config/rerank/presage.conf").write_bytes(content.encode() + b"\xe5")
    client = start(RERANK_COMMAND=str(built / "stand_in"))
    values = [client.call("get", f"Rerank.{name}")[1] for name in ("PROFILE", "TIMEOUT", "MODEL")]
    assert values == [["a b.db"], ["3000"], ["svå"]]


def test_prefix_and_completion(mocked):
    client = mocked()
    for past, prefix, word, rest in [
        ("a cup of ", "", "tea", "tea"),
        ("in lon", "lon", "London", "don"),
        ("I don’", "don’", "don't", "t"),
        ("“él", "él", "Élise", "ise"),
        ("so 'he", "he", "hello", "llo"),
        ("a well-kn", "kn", "well-known", "own"),
        ("a well-kn", "kn", "knit", "it"),
        ("I recie", "recie", "receive", None),
        ("I bat", "bat", "at", None),
    ]:
        client.call("text", past)
        assert (client.call("prefix"), client.call("context")) == ((0, [prefix]), (0, [past]))
        assert client.call("completion", word) == ((0, [rest]) if rest else (1, []))
    client.call("set", "Rerank.CORRECTIONS", "no")
    assert client.predict("a t") == ["tea"]
    assert [client.call("text", past) and client.call("changed")[0] for past in ("a te", "a te ")] == [0, 1]


@pytest.mark.parametrize(
    ("before", "keys", "learned"),
    [
        ("", "One two. Three? Four", ["One two.", "Three?"]),
        (
            "",
            'Ask Dr. Lind, e.g. at 3.50. He said "no!" Yes\n',
            ["Ask Dr. Lind, e.g. at 3.50.", 'He said "no!"', "Yes"],
        ),
        ("", "I am here. \b\b. \b\b\b\bar. Next. ", ["I am here.", "Next."]),
        ("", "Yes. Yes. The last has no space.", ["Yes.", "Yes.", "The last has no space."]),
        ("An old text. ", "New. ", ["New."]),
        ("An old text.", "", []),
    ],
)
def test_each_finished_sentence_is_learned_once(mocked, logged, before, keys, learned):
    client = mocked(RERANK_PROFILE="me.db")
    client.type(keys, before)
    client.close()
    assert logged.learned() == learned


def test_learning_follows_optikeys_sliding_window_and_its_clear_key(mocked, logged):
    client, rng = mocked(RERANK_PROFILE="me.db"), random.Random(0)
    sentences = [
        " ".join(rng.choices(["don’t", "tea", "café", "go"], k=rng.randint(1, 9))) + "." for _ in range(60)
    ]
    keys = "".join(key + rng.choice(["x\b", f"\b{key}", *[""] * 8]) for key in " ".join(sentences))
    client.type(keys, window=500)
    client.predict("")
    assert logged.learned() == sentences


def test_text_that_was_not_typed_is_not_learned(mocked, logged):
    client, document = mocked(RERANK_PROFILE="me.db"), "Some old text. More of it. "
    for cursor in range(len(document) + 1):
        client.predict(document[:cursor], document[cursor:])
    client.predict(document * 20)
    client.close()
    assert logged.learned() == []


def test_nothing_is_learned_unasked_without_a_profile_or_against_the_clients_wish(mocked, logged):
    clients = mocked(), mocked(RERANK_PROFILE="me.db"), mocked(RERANK_PROFILE="me.db")
    clients[1].call("set", "Presage.ContextTracker.ONLINE_LEARNING", "no")
    assert clients[2].call("learn", "Asked for.")[0] == 0
    for client in clients:
        client.type("One two. ")
    assert logged.learned() == ["Asked for."]


def test_the_real_engine_learns_and_survives_being_killed_in_mid_call(start, tmp_path):
    script = f'#!/bin/sh\necho $$ > pid\nexec {shlex.quote(sys.executable)} -m rerank "$@"\n'
    (tmp_path / "rerank").write_text(script)
    (tmp_path / "rerank").chmod(0o755)
    client = start(RERANK_COMMAND="", PATH=f"{tmp_path}:{os.environ['PATH']}", RERANK_PROFILE="me.db")
    client.type("Please ring Zorbulon. ")
    child = int((tmp_path / "pid").read_text())
    os.kill(child, signal.SIGSTOP)
    with subprocess.Popen(["sh", "-c", f"sleep 0.3; kill -KILL {child}"]):
        assert "Zorbulon" in client.predict("Please ring Zor")
    assert int((tmp_path / "pid").read_text()) != child


def test_the_c_api_saves_the_same_keystrokes_as_the_library(start, environment):
    corpus = Path(os.environ.get("RERANK_DATA", ""), "eval/en/aac-dev.txt")
    lines = list(
        rerank.read_lines(
            corpus if corpus.exists() else HERE.parents[1] / "examples/experiments/messages.txt"
        )
    )
    predictor, typist = rerank.load("en"), Typist("keyboard", 5)
    client = start(RERANK_COMMAND=f"{environment['RERANK_COMMAND']} serve --stdio")
    through_c = SimpleNamespace(
        language=predictor.language,
        suggest=lambda text, *_, **__: [SimpleNamespace(word=word) for word in client.predict(text)],
    )
    ours, theirs = (
        typist.type(each, typist.words(lines, predictor), Trace()) for each in (predictor, through_c)
    )
    for name, trace in (("Python", ours), ("C", theirs)):
        counts = typist.counts(trace)
        savings, mean = (
            1 - counts["keys"].sum() / counts["unaided"].sum(),
            sum(trace.seconds) / len(trace.seconds),
        )
        print(f"{name}: KSR {savings:.2%} on {len(trace.lengths)} words, {1000 * mean:.2f} ms a call")
    assert theirs.sightings == ours.sightings != []
