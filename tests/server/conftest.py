import os
import subprocess
import sys
from contextlib import contextmanager

import pytest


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
