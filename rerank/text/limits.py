"""Limits on what is read, so that a damaged or hostile file is refused at once. See docs/reference/files.md."""

from collections.abc import Callable, Iterator
from typing import IO, Any, TypeVar

from rerank.errors import RerankError

Content = TypeVar("Content")

LONGEST_LINE = 20_000_000
LARGEST_DOCUMENT = 200_000_000
"""In bytes, as the others: what has to be held whole, such as JSON, or a member of a zip."""
FREE_EXPANSION = 50_000_000
MOST_EXPANSION = 100
"""Past `FREE_EXPANSION`, as a multiple of the compressed size. Real text expands 3 to 10 times."""
DEEPEST_NESTING = 100

_BLOCK_BYTES = 1 << 20


def checked_blocks(stream: IO[bytes], name: str, packed: IO[bytes] | None = None) -> Iterator[bytes]:
    """The stream's bytes, until a line is too long or they outgrow what was read of `packed`, their source."""
    size = line = 0
    while block := stream.read(_BLOCK_BYTES):
        size += len(block)
        ends = [end for end in (block.find(b"\n"), block.find(b"\r")) if end >= 0]
        if line + min(ends, default=len(block)) > LONGEST_LINE:
            raise RerankError(
                f"{name} has a line of over {LONGEST_LINE // 10**6} MB. Break it into lines, if it is text."
            )
        line = len(block) - 1 - max(block.rfind(b"\n"), block.rfind(b"\r")) + (0 if ends else line)
        if packed:
            check_expansion(size, packed.tell(), name)
        yield block


def check_expansion(size: int, packed_size: int, name: str) -> None:
    if size > max(FREE_EXPANSION, MOST_EXPANSION * packed_size):
        raise RerankError(
            f"{name} expands to over {MOST_EXPANSION} times its size, which real text does not. "
            "If you trust it, unpack it first."
        )


def check_size(size: int, name: str) -> None:
    if size > LARGEST_DOCUMENT:
        raise RerankError(
            f"{name} holds over {LARGEST_DOCUMENT // 10**6} MB in one document. Split it, or save it as plain text."
        )


def too_deep(name: object) -> RerankError:
    return RerankError(
        f"{name} is nested over {DEEPEST_NESTING} levels deep. Flatten it, or get an undamaged copy."
    )


def parse_shallow(parse: Callable[[Content], Any], content: Content, name: object) -> Any:
    """What `parse` makes of JSON or TOML, if it is shallow enough for any code to walk by recursion."""
    try:
        parsed = parse(content)
    except RecursionError:
        raise too_deep(name) from None
    level: list[Any] = [[parsed]]
    for _ in range(DEEPEST_NESTING + 1):
        level = [
            inner
            for outer in level
            for inner in (outer.values() if isinstance(outer, dict) else outer)
            if isinstance(inner, (dict, list))
        ]
        if not level:
            return parsed
    raise too_deep(name)
