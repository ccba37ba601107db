"""These tests need what .ci/integrations installs, so they stand apart from the project's others."""

import os
import shlex
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

LIBRARY = Path(__file__).parents[1] / "presage"


@pytest.fixture(scope="session")
def library():
    subprocess.run(["make", "--silent", "-C", LIBRARY], check=True)
    return LIBRARY


@pytest.fixture
def environment(tmp_path):
    """A user with an empty home, who shares no display, bus or setting with whoever runs the tests."""
    kept = {name: os.environ[name] for name in ("PATH", "PYTHONPATH") if name in os.environ}
    command = shlex.join([sys.executable, "-m", "rerank"])
    return kept | {"HOME": str(tmp_path), "LANG": "C.UTF-8", "RERANK_COMMAND": command}


class Desktop:
    """An X server and a D-Bus session of its own. What it starts ends with it."""

    def __init__(self, environment, stack):
        self.environment, self._stack = environment, stack
        self.home = Path(environment["HOME"])
        environment |= {"XDG_RUNTIME_DIR": str(self.home), "GSETTINGS_BACKEND": "memory", "NO_AT_BRIDGE": "1"}
        server = self.start(
            "Xvfb", "-displayfd", "1", "-screen", "0", "640x400x24", "-nolisten", "tcp", "-noreset"
        )
        environment["DISPLAY"] = f":{server.stdout.readline().strip()}"
        bus = self.start("dbus-daemon", "--session", "--print-address")
        environment["DBUS_SESSION_BUS_ADDRESS"] = bus.stdout.readline().strip()

    def start(self, *command):
        process = subprocess.Popen(
            command, env=self.environment, cwd=self.home, stdout=subprocess.PIPE, text=True, process_group=0
        )
        self._stack.enter_context(process)
        self._stack.callback(self._end, process)
        return process

    def run(self, *command):
        return subprocess.run(
            command, env=self.environment, cwd=self.home, capture_output=True, text=True, timeout=30
        ).stdout

    def wait_for(self, condition):
        deadline = time.monotonic() + 30
        while not (result := condition()):
            assert time.monotonic() < deadline, "It did not happen within 30 seconds."
            time.sleep(0.1)
        return result

    def window(self, *search):
        return self.wait_for(lambda: self.run("xdotool", "search", "--onlyvisible", *search)).split()[-1]

    def type(self, text):
        self.run("xdotool", "type", "--delay", "60", text)

    def press(self, *keys):
        self.run("xdotool", "key", "--delay", "200", *keys)

    def screenshot(self, name):
        """Written only if SCREENSHOTS names a folder."""
        if folder := os.environ.get("SCREENSHOTS"):
            from PIL import ImageGrab

            time.sleep(1)
            ImageGrab.grab(xdisplay=self.environment["DISPLAY"]).save(Path(folder, f"{name}.png"))

    @staticmethod
    def _end(process):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)


@pytest.fixture
def desktop(environment):
    with ExitStack() as stack:
        yield Desktop(environment, stack)
