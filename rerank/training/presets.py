"""What a recipe gets without spelling it out."""

import re
from typing import Any

from rerank.errors import RerankError
from rerank.pipeline.discovery import discover
from rerank.text.toml_file import read_toml

_SMALL_NGRAM = {"bits": 6, "compress": ["vocabulary", "table"]}
_SIZE = re.compile(r"(\d{1,13}(?:\.\d*)?|\.\d+) ?(?:([kmg])(i?))?b?", re.IGNORECASE)


def spelled_out(written: dict[str, Any]) -> dict[str, Any]:
    """A recipe laid over the one that it `extends`, or if it has a `max_size`, over defaults for small models."""
    content = dict(written)
    if isinstance(content.get("max_size"), str):
        content["max_size"] = _bytes(content["max_size"])
    if (base := content.pop("extends", None)) is not None:
        return _laid_over(read_toml(str(discover().entry(base, "recipe").target)), content)
    if "base" in content:
        return {"scorers": {}} | content
    if "max_size" not in content:
        return content
    # A resource such as a treebank is given for the sake of the usual scorers.
    without_files = {"ngram": 1.0} | discover().defaults(lambda entry: entry.personal)
    scorers = {} if "resources" in content else {"scorers": without_files}
    return _laid_over({"ngram": _SMALL_NGRAM, **scorers}, content)


def _laid_over(base: dict[str, Any], content: dict[str, Any]) -> dict[str, Any]:
    """`content` over `base`. Tables are merged, but `scorers` is replaced whole."""
    tables = [key for key in base if key != "scorers" and isinstance(content.get(key), dict)]
    return base | content | {key: base[key] | content[key] for key in tables}


def _bytes(size: str) -> int:
    found = _SIZE.fullmatch(size.strip())
    if not found or ("." in size and not found[2]):
        raise RerankError(
            f"Cannot read the size {size!r}. Write it as 2.3MB, 500KB, 1MiB or a number of bytes."
        )
    power = "kmg".index(found[2].lower()) + 1 if found[2] else 0
    return round(float(found[1]) * float((1024 if found[3] else 1000) ** power))
