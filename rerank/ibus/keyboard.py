"""From X keysyms to text, with dead keys and Compose sequences, which IBus leaves to each input method."""

import ctypes
import os
from ctypes import c_char_p, c_int, c_size_t, c_uint32, c_void_p

from rerank.errors import RerankError

_SIGNATURES: dict[str, tuple[type, ...]] = {  # The result's type, then the arguments'.
    "xkb_keysym_to_utf32": (c_uint32, c_uint32),
    "xkb_context_new": (c_void_p, c_int),
    "xkb_compose_table_new_from_locale": (c_void_p, c_void_p, c_char_p, c_int),
    "xkb_compose_state_new": (c_void_p, c_void_p, c_int),
    "xkb_compose_state_feed": (c_int, c_void_p, c_uint32),
    "xkb_compose_state_get_status": (c_int, c_void_p),
    "xkb_compose_state_get_utf8": (c_int, c_void_p, c_char_p, c_size_t),
}
_NO_DEFAULT_INCLUDES = 1
_NOTHING, _COMPOSED = 0, 2


class Keyboard:
    """By libxkbcommon, which IBus's own panel needs too."""

    def __init__(self) -> None:
        try:
            self._xkb = xkb = ctypes.CDLL("libxkbcommon.so.0")
        except OSError:
            raise RerankError(
                "This needs libxkbcommon, which is not installed. On Debian, run: apt install libxkbcommon0"
            ) from None
        for name, (result, *arguments) in _SIGNATURES.items():
            function = getattr(xkb, name)
            function.restype, function.argtypes = result, arguments
        context = xkb.xkb_context_new(_NO_DEFAULT_INCLUDES)
        locale = os.environ.get("LC_ALL") or os.environ.get("LC_CTYPE") or os.environ.get("LANG") or "C"
        table = xkb.xkb_compose_table_new_from_locale(context, os.fsencode(locale), 0)
        table = table or xkb.xkb_compose_table_new_from_locale(context, b"en_US.UTF-8", 0)
        self._sequence = table and xkb.xkb_compose_state_new(table, 0)

    def text(self, keysym: int) -> str | None:
        """What a key types: nothing yet inside a sequence, and None if it is no key that types."""
        if self._sequence and self._xkb.xkb_compose_state_feed(self._sequence, keysym):
            status = self._xkb.xkb_compose_state_get_status(self._sequence)
            if status == _COMPOSED:
                composed = ctypes.create_string_buffer(256)
                self._xkb.xkb_compose_state_get_utf8(self._sequence, composed, len(composed))
                return composed.value.decode(errors="ignore")
            if status != _NOTHING:
                return ""
        point = self._xkb.xkb_keysym_to_utf32(keysym)
        return None if point < 0x20 or 0x7F <= point < 0xA0 or 0xD800 <= point < 0xE000 else chr(point)

    def cancel(self) -> None:
        """Drop a sequence that has been begun."""
        if self._sequence:
            self._xkb.xkb_compose_state_reset(c_void_p(self._sequence))
