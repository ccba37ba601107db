"""Word prediction: an n-gram generator proposes words, and plugins rerank them."""

from rerank.errors import RerankError, RerankWarning, import_extra
from rerank.model.arrays import load_arrays, save_arrays
from rerank.progress import show_progress
from rerank.text.reader import read_lines

__all__ = [
    "RerankError",
    "RerankWarning",
    "import_extra",
    "load_arrays",
    "read_lines",
    "save_arrays",
    "show_progress",
]
