"""Debian's Presage and Onboard, each behind `timed(text) -> (words, seconds)`.

They need: apt-get install presage libpresage-data onboard onboard-data
"""

import ctypes
import json
import subprocess
import time
import weakref
from pathlib import Path
from xml.etree import ElementTree

Timed = tuple[list[str], float]

_Stream = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)


class Presage:
    """Its n-gram predictor alone, on its own database or another, with learning off and repeats allowed."""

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

    @classmethod
    def trained(cls, k: int, scratch: Path, text: Path) -> "Presage":
        """On trigrams that its own text2ngram counts, once, into a file beside the text."""
        if not (database := text.with_suffix(".db")).exists():
            (partial := text.with_suffix(".partial")).unlink(missing_ok=True)
            for order in "123":
                command = ["text2ngram", "-la", "-n", order, "-f", "sqlite", "-o", partial, text]
                subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            partial.rename(database)
        return cls(k, scratch, database)

    def timed(self, text: str) -> Timed:
        self._past = ctypes.create_string_buffer(text.encode())
        found = ctypes.POINTER(ctypes.c_char_p)()
        started = time.thread_time()
        failed = self._library.presage_predict(self._handle, ctypes.byref(found))
        seconds = time.thread_time() - started
        words: list[str] = []
        if not failed:
            while word := found[len(words)]:
                words.append(word.decode(errors="replace"))
            self._library.presage_free_string_array(found)
        return words, seconds


class Onboard:
    """Runs under Debian's own Python, which times each call, so the pipe between us is not counted."""

    def __init__(self, k: int, text: Path | None = None) -> None:
        """With `text`, its model is learned from that, once, into a file beside it."""
        model = text.with_suffix(".lm") if text else Path("/usr/share/onboard/models/en_US.lm")
        command = ["/usr/bin/python3", Path(__file__).with_name("onboard_worker.py"), str(k), model]
        if text and not model.exists():
            subprocess.run([*command, text], stdin=subprocess.DEVNULL, check=True)
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        weakref.finalize(self, self._process.communicate)

    def timed(self, text: str) -> Timed:
        assert self._process.stdin and self._process.stdout
        print(json.dumps(text), file=self._process.stdin, flush=True)
        words, seconds = json.loads(self._process.stdout.readline())
        return words, seconds
