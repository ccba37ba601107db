"""The shipped models: a folder each, with its recipe and its card."""

from pathlib import Path
from typing import Any

import pluggy


@pluggy.HookimplMarker("rerank")
def rerank_register(registry: Any) -> None:
    for manifest in sorted(Path(__file__).parent.glob("*/manifest.json")):
        registry.model(manifest.parent.name, manifest.parent)
