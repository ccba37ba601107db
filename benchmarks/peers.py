"""Debian's Presage and Onboard, each behind `timed(text) -> (words, seconds)`.

They need: apt-get install libpresage1v5 libpresage-data onboard onboard-data
"""

import ctypes
import json
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

Timed = tuple[list[str], float]

_Stream = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)


class Presage:
    """As shipped: its own database and its n-gram predictor alone, with learning off and repeats allowed."""

    def __init__(self, k: int, scratch: Path, database: Path | None = None) -> None:
        profile = ElementTree.parse("/etc/presage.xml")
        changes = {
            "PredictorRegistry/PREDICTORS": "DefaultSmoothedNgramPredictor",
            "ContextTracker/ONLINE_LEARNING": "no",
            "Selector/REPEAT_SUGGESTIONS": "yes",
            "Selector/SUGGESTIONS": str(k),
        }
        if database:
            changes["Predictors/DefaultSmoothedNgramPredictor/DBFILENAME"] = str(database)
        for path, value in changes.items():
            for element in profile.findall(path):
                element.text = value
        profile.write(scratch / "presage.xml")
        self._library = ctypes.CDLL("libpresage.so.1")
        self._past = self._future = ctypes.create_string_buffer(b"")
        self._streams = (
            _Stream(lambda _: ctypes.addressof(self._past)),
            _Stream(lambda _: ctypes.addressof(self._future)),
        )
        self._handle = ctypes.c_void_p()
        past, future = self._streams
        configuration = bytes(scratch / "presage.xml")
        if self._library.presage_new_with_config(
            past, None, future, None, configuration, ctypes.byref(self._handle)
        ):
            raise RuntimeError("Presage did not start.")

    def timed(self, text: str) -> Timed:
        self._past = ctypes.create_string_buffer(text.encode())
        found = ctypes.POINTER(ctypes.c_char_p)()
        started = time.perf_counter()
        failed = self._library.presage_predict(self._handle, ctypes.byref(found))
        seconds = time.perf_counter() - started
        words: list[str] = []
        if not failed:
            while word := found[len(words)]:
                words.append(word.decode(errors="replace"))
            self._library.presage_free_string_array(found)
        return words, seconds


class Onboard:
    """Runs under Debian's own Python, which times each call, so the pipe between us is not counted."""

    def __init__(self, k: int) -> None:
        command = ["/usr/bin/python3", str(Path(__file__).with_name("onboard_worker.py")), str(k)]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def timed(self, text: str) -> Timed:
        assert self._process.stdin and self._process.stdout
        print(json.dumps(text), file=self._process.stdin, flush=True)
        words, seconds = json.loads(self._process.stdout.readline())
        return words, seconds
