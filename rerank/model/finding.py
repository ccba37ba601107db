"""Finding a model's checked files without making a predictor."""

import os
from pathlib import Path

from rerank.model.folder import open_model
from rerank.pipeline.loading import model_folder
from rerank.pipeline.registry import discover


def find_model(model: str | os.PathLike[str]) -> Path:
    """The folder of a shipped model's name, or the folder given, once its files have been found whole."""
    folder = model_folder(model, discover())
    open_model(folder)
    return folder
