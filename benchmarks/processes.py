"""The time and memory that a command takes. Linux only."""

import os
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path


def measure(command: list[str]) -> tuple[float, float]:
    """Seconds, and peak resident megabytes: of the command and its workers together, sampled ten times a second."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        samples, finished = [0], threading.Event()

        def sample() -> None:
            while not finished.wait(0.1):
                samples.append(_resident_bytes(process.pid))

        threading.Thread(target=sample).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        finished.set()
    if status:
        raise RuntimeError(f"{' '.join(command)} failed.")
    return seconds, max(*samples, usage.ru_maxrss * 1024) / 1e6


def seconds_to_first_line(command: list[str]) -> float:
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout
        process.stdout.readline()
        seconds = time.perf_counter() - started
        process.stdout.read()
    return seconds


def _resident_bytes(pid: int) -> int:
    with suppress(OSError):
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        lists = Path(f"/proc/{pid}/task").glob("*/children")
        return own + sum(_resident_bytes(int(child)) for file in lists for child in file.read_text().split())
    return 0
