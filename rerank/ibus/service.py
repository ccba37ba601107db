"""The connection to the IBus daemon, by jeepney: it is pure Python, where PyGObject has to be compiled."""

import functools
import itertools
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import jeepney  # type: ignore[import-untyped]
from jeepney.io.blocking import open_dbus_connection  # type: ignore[import-untyped]

from rerank.errors import RerankError
from rerank.ibus.component import BUS_NAME, ENGINE_NAME
from rerank.ibus.engine import Emit, Engine, Variant
from rerank.pipeline.faults import describe

_IBUS = jeepney.DBusAddress("/org/freedesktop/IBus", "org.freedesktop.IBus", "org.freedesktop.IBus")
_ENGINE_INTERFACE = "org.freedesktop.IBus.Engine"


class Service:
    """Makes an engine whenever the daemon asks for one, and hands each its calls."""

    def __init__(self, new_engine: Callable[[Emit], Engine]) -> None:
        self._new_engine = new_engine
        self._engines: dict[str, Engine] = {}
        self._numbers = itertools.count(1)
        try:
            self._connection = open_dbus_connection(_address())
        except (OSError, ValueError, RuntimeError):
            raise RerankError("IBus is not running in this session. Start it with: ibus-daemon -d") from None

    def claim_name(self) -> None:
        """Answer for the installed component, as the daemon expects of a process that it has started."""
        self._connection.send(jeepney.message_bus.RequestName(BUS_NAME))

    def take_over(self, component: Variant) -> None:
        """Become the current input method, installed or not."""
        self._connection.send(jeepney.new_method_call(_IBUS, "RegisterComponent", "v", (component,)))
        self._connection.send(jeepney.new_method_call(_IBUS, "SetGlobalEngine", "s", (ENGINE_NAME,)))

    def run(self) -> None:
        """Serve until the daemon ends."""
        with self._connection, suppress(ConnectionError):
            while True:
                message = self._connection.receive()
                if message.header.message_type is jeepney.MessageType.method_call:
                    self._connection.send(jeepney.new_method_return(message, *self._answer(message)))
                elif message.header.message_type is jeepney.MessageType.error:
                    raise RerankError(f"IBus refused the input method: {message.body[0]} Run: ibus restart")

    def _answer(self, message: Any) -> tuple[str, tuple[Any, ...]]:
        """The reply's signature and values."""
        path, member = (message.header.fields[jeepney.HeaderFields[name]] for name in ("path", "member"))
        match member:
            case "CreateEngine":
                path = f"/org/freedesktop/IBus/Engine/{next(self._numbers)}"
                self._engines[path] = self._new_engine(functools.partial(self._emit, path))
                return "o", (path,)
            case "GetAll":
                return "a{sv}", ({},)
            case "Get":  # The daemon asks which of its optional calls we want.
                return "v", (("b", message.body[1] == "ActiveSurroundingText"),)
        used = path in self._engines and self._call(self._engines[path], member, message.body)
        if member == "Destroy":
            self._engines.pop(path, None)
        return ("b", (used,)) if member == "ProcessKeyEvent" else ("", ())

    def _call(self, engine: Engine, member: str, arguments: tuple[Any, ...]) -> bool:
        """A fault must not take the keyboard away, nor put the person's text in the session's log."""
        try:
            return engine.call(member, arguments)
        except ConnectionError:
            raise
        except Exception as error:
            print(f"error: {member} {describe(error)}. This is a bug in rerank.", file=sys.stderr)
            return False

    def _emit(self, path: str, signal: str, signature: str, arguments: tuple[Any, ...]) -> None:
        emitter = jeepney.DBusAddress(path, interface=_ENGINE_INTERFACE)
        self._connection.send(jeepney.new_signal(emitter, signal, signature, arguments))


def _address() -> str:
    if address := os.environ.get("IBUS_ADDRESS"):
        return address
    try:
        return subprocess.run(["ibus", "address"], capture_output=True, text=True, check=False).stdout.strip()
    except FileNotFoundError:
        raise RerankError(
            "This needs IBus, which is not installed. On Debian, run: apt install ibus"
        ) from None
