import ctypes.util
import shlex
import sys
import threading
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import pytest

import rerank
from rerank.ibus import component
from rerank.ibus.engine import Engine
from rerank.ibus.keyboard import Keyboard

pytestmark = pytest.mark.skipif(not ctypes.util.find_library("xkbcommon"), reason="needs libxkbcommon")
needs_jeepney = pytest.mark.skipif(not find_spec("jeepney"), reason="needs the [ibus] extra")

CONTROL, RELEASED, KEYPAD_1, CYRILLIC_A, SHIFT_KEY = 4, 1 << 30, 0xFFB1, 0x6C1, 0xFFE1


class Daemon:
    def __init__(self, model, **scorers):
        self.signals = []
        predictor = rerank.load(model, scorers={"ngram": 1, **scorers})
        self.call = Engine(predictor, 5, False, Keyboard(), lambda *signal: self.signals.append(signal)).call

    def press(self, *keys, state=0):
        keysyms = (ord(key) if isinstance(key, str) else key for key in keys)
        return [self.call("ProcessKeyEvent", (keysym, 0, state)) for keysym in keysyms]

    @property
    def committed(self):
        return "".join(arguments[0][1][2] for name, _, arguments in self.signals if name == "CommitText")


def test_clicks_shortcuts_and_keys_beyond_ascii(tiny):
    daemon = Daemon(tiny)
    assert all(daemon.press(*"cup of t"))
    assert daemon.press(SHIFT_KEY) == daemon.press("t", state=RELEASED) == [False]
    daemon.call("CandidateClicked", (0, 1, 0))
    daemon.press(KEYPAD_1, CYRILLIC_A)
    assert daemon.press("s", state=CONTROL) == [False]
    assert daemon.committed == "cup of tea 1а"


def test_a_key_does_not_wait_for_a_slow_scorer(tiny):
    released, gave_up = threading.Event(), []

    def slow(context, candidates):
        gave_up.append(not released.wait(30))
        return [1] * len(candidates.words)

    daemon = Daemon(tiny, slow=slow)
    daemon.press(*"lo1")
    released.set()
    assert daemon.committed == "London" and not any(gave_up)


@pytest.mark.parametrize("content_type", [(8, 0), (9, 0), (10, 0), (0, 1 << 11), (0, 1 << 12), (99, 0)])
def test_passwords_pins_terminals_and_private_fields_are_left_alone(tiny, content_type):
    daemon = Daemon(tiny)
    daemon.call("Set", ("org.freedesktop.IBus.Engine", "ContentType", ("(uu)", content_type)))
    daemon.call("FocusIn", ())
    daemon.signals.clear()
    assert not any(daemon.press(*"cup of t1"))
    assert daemon.signals == []


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An ordinary user's, who cannot write to the system's folder."""
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "IBUS_COMPONENT_PATH"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("IBUS_ADDRESS", f"unix:path={tmp_path}/nobody")
    monkeypatch.setattr(component, "_SYSTEM_FOLDER", tmp_path / "system")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@needs_jeepney
def test_installing_for_one_user_and_undoing_it(cli, refusal, tiny, home):
    assert "Log out" in cli("ibus", "--install", "-m", tiny, "-p", "me & <you>.db", "-k", 3).out
    file = home / ".local/share/ibus/component/rerank.xml"
    command = shlex.split(ElementTree.parse(file).findtext("exec"))
    assert command[0] == sys.executable
    assert command[-6:] == ["-k", "3", "--model", str(tiny), "--profile", str(home / "me & <you>.db")]
    assert f"{file.parent}:{home}/system" in (home / ".config/environment.d/rerank-ibus.conf").read_text()
    assert cli("ibus", "--uninstall").code == 0
    assert not list(filter(Path.is_file, home.rglob("*")))
    assert "not installed" in refusal("ibus", "--uninstall")


@needs_jeepney
def test_without_a_daemon(refusal, tiny, home):
    assert "ibus-daemon" in refusal("ibus", "-m", tiny)


def test_without_the_extra(refusal, monkeypatch, home):
    monkeypatch.setitem(sys.modules, "jeepney", None)
    assert "pip install '.[ibus]'" in refusal("ibus")
