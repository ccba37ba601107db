"""Saving training as it goes, in the user's cache folder, so that a stopped run loses a minute or two."""

import os
import sys
import time
import warnings

import platformdirs
import torch

import rerank

SECONDS_BETWEEN_SAVES = 90.0


class Checkpoint:
    def __init__(self, name: str, model: torch.nn.Module, optimiser: torch.optim.Optimizer) -> None:
        self._path = platformdirs.user_cache_path("rerank") / f"{name}.pt"
        self._model, self._optimiser = model, optimiser
        self._saved = time.monotonic()

    def restore(self, latest: int) -> int:
        """The steps that are done: 0 unless there is a whole checkpoint, from no later than step `latest`."""
        if not self._path.exists():
            return 0
        try:
            saved = torch.load(self._path, weights_only=True)
        except Exception:  # torch has no one class for a damaged file.
            warnings.warn(f"{self._path} cannot be read. Training without it.", rerank.RerankWarning, 2)
            return 0
        step: int = saved["step"]
        if step > latest:
            return 0
        self._model.load_state_dict(saved["model"])
        self._optimiser.load_state_dict(saved["optimiser"])
        print(f"Going on from step {step:,}, in {self._path}", file=sys.stderr)
        return step

    def save_if_due(self, step: int, last: bool) -> None:
        """Save now and then, and at the end. A stage that is over before the first save leaves no file."""
        if time.monotonic() - self._saved < SECONDS_BETWEEN_SAVES and not (last and self._path.exists()):
            return
        aside = self._path.with_suffix(f".{os.getpid()}.partial")
        state = {"step": step, "model": self._model.state_dict(), "optimiser": self._optimiser.state_dict()}
        try:
            aside.parent.mkdir(parents=True, exist_ok=True)
            with aside.open("wb") as file:
                torch.save(state, file)
                file.flush()
                os.fsync(file.fileno())
            aside.replace(self._path)
        except (OSError, RuntimeError):
            warnings.warn(
                f"Cannot write {self._path}, so a stopped run could not go on. Check the space and permissions.",
                rerank.RerankWarning,
                2,
            )
            if aside.exists():
                aside.unlink()
        self._saved = time.monotonic()
