import os
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

import rerank
from rerank.server.guard import Guard
from rerank.server.models import Models

TEXTS = {
    "de": "Ich möchte eine Tasse Tee.\nDie Straße ist schön.\nIch habe Schwierigkeiten beim Schlucken.\n",
    "es": "¿Quieres una taza de té?\nMañana viene el fisioterapeuta.\n¡Qué bien!\n",
    "fr": "Comment ça va ?\nJe voudrais de l'eau.\nC'est l'heure du kinésithérapeute.\nOui, merci !\n",
    "fi": "Haluan kupin teetä.\nHyvää huomenta.\n",
}


class Slow:
    """A scorer that favours `hood`, and waits while its event is clear."""

    def __init__(self):
        self.event, self.waiting = threading.Event(), threading.Semaphore(0)

    def score(self, context, candidates):
        self.waiting.release()
        assert self.event.wait(60)
        return [1 if key == "hood" else 1e-9 for key in candidates.keys]


@pytest.fixture(scope="session")
def folders(trained, tiny):
    """folders(language) gives a tiny model's folder."""
    made = {"en": tiny}
    return lambda code: made.get(code) or made.setdefault(code, trained(TEXTS[code], language=code))


@pytest.fixture
def holding(folders):
    """holding("en", "de", **choices) gives tiny models, as a server holds them."""
    return lambda *codes, **choices: Models({code: rerank.load(folders(code), **choices) for code in codes})


@pytest.fixture
def slow(tiny):
    """A `Slow` scorer. Its `models` are one that has it, and one that does not."""
    scorer = Slow()
    predictor = rerank.load(tiny, add_scorers={"slow": scorer})
    scorer.models = Models({"slow": predictor, "quick": rerank.load(tiny)})
    yield scorer
    scorer.event.set()
    predictor.close()


@pytest.fixture
def hosting():
    """hosting(models) gives the address of a server on loopback in this process, where a test can hold a scorer."""
    import uvicorn

    from rerank.server.http import application

    running = []

    def start(models):
        listener = socket.create_server(("127.0.0.1", 0))
        settings = {"log_config": None, "lifespan": "off", "ws": "none", "timeout_graceful_shutdown": 5}
        server = uvicorn.Server(uvicorn.Config(application(models, Guard()), **settings))
        running.append((server, thread := threading.Thread(target=server.run, args=([listener],))))
        thread.start()
        return f"http://127.0.0.1:{listener.getsockname()[1]}/"

    yield start
    for server, thread in running:
        server.should_exit = True
        thread.join()


@pytest.fixture(scope="session")
def serving():
    """`with serving(*flags) as address` runs a real server on loopback, which must log nothing but its greeting."""

    @contextmanager
    def run(*flags, token=""):
        command = [sys.executable, "-m", "rerank", "serve", "--port", "0", *map(str, flags)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(
            command, **pipes, text=True, env=os.environ | {"RERANK_TOKEN": token}
        ) as server:
            try:
                yield server.stdout.readline().strip()
            finally:
                server.terminate()
            out, err = server.communicate()
        assert (out, err.splitlines()[1:]) == ("", [])

    return run
