"""Who may talk to the HTTP server. A browser will send it whatever any open page asks for."""

import hmac
import ipaddress
import re
from dataclasses import dataclass

from rerank.errors import RerankError

SHORTEST_TOKEN = 16

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([^:\[\]]+))(?::\d+)?")
_ORIGIN = re.compile(r"[a-z][a-z0-9+.-]*://[^/*\s]+")
_TOKEN = re.compile(rf"[\w.~+/=-]{{{SHORTEST_TOKEN},}}", re.ASCII)


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


@dataclass(frozen=True)
class Guard:
    token: str | None = None
    origins: tuple[str, ...] = ()
    """Of pages, other than our own, that may call."""

    def __post_init__(self) -> None:
        if self.token is not None and not _TOKEN.fullmatch(self.token):
            raise RerankError(
                f"RERANK_TOKEN is too weak. Give it {SHORTEST_TOKEN} or more random letters and digits."
            )
        for origin in self.origins:
            if not _ORIGIN.fullmatch(origin):
                raise RerankError(
                    f"{origin!r} is not an origin. Write it like http://localhost:3000, with no path."
                )

    def admits_host(self, host: str) -> bool:
        """Whether to serve this Host. A stranger's name that resolves to loopback would make their page ours.

        With a token any name will do, since that page does not have it.
        """
        name = _HOST.fullmatch(host.lower())
        return self.token is not None or (name is not None and is_loopback(name[1] or name[2]))

    def admits_origin(self, origin: str | None, host: str) -> bool:
        """Whether to serve this Origin. Programs other than browsers send none."""
        return origin is None or origin in (f"http://{host}", f"https://{host}", *self.origins)

    def admits_bearer(self, authorization: str) -> bool:
        scheme, _, token = authorization.partition(" ")
        if self.token is None:
            return True
        return scheme.lower() == "bearer" and hmac.compare_digest(token.encode(), self.token.encode())
