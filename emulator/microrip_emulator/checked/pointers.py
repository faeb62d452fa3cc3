"""Viper's pointers, with the checks that viper lacks.

`ptr32` loads are signed, as on a board, whereas the 64-bit unix port gives them unsigned. Code that
agrees on both runtimes does not depend on the difference.
"""

import functools
import inspect
import threading
from collections.abc import Callable
from typing import Any, ClassVar

# An address is a buffer's number in the high bits and an offset, which may stray below zero.
_OFFSET_BITS = 23
_ORIGIN = 1 << _OFFSET_BITS - 1


class PointerFault(BaseException):
    """An access that would corrupt a board. No `except Exception` in the firmware can hide it."""


class _Loaded(int):
    """A word with its top bit set. Only unchanged may it be stored again."""


class _Call(threading.local):
    """Addresses hold from the start of a kernel until it returns."""

    def __init__(self) -> None:
        self.depth = 0
        self.buffers: list[memoryview] = []


_call = _Call()


class Pointer:
    __slots__ = ("_address", "_items")
    size: ClassVar[int]
    code: ClassVar[Any]
    limit: ClassVar[int]

    def __init__(self, target: Any) -> None:
        buffers = _call.buffers
        if isinstance(target, int | Pointer):
            address = int(target)
        else:
            buffers.append(memoryview(target).cast("B"))
            address = (len(buffers) << _OFFSET_BITS) + _ORIGIN
        number, offset = divmod(address, 1 << _OFFSET_BITS)
        offset -= _ORIGIN
        if not 0 < number <= len(buffers) or offset % self.size:
            raise PointerFault(f"{address:#x} is not an aligned address in a buffer")
        data = buffers[number - 1]
        end = len(data) - len(data) % self.size if offset >= 0 else 0
        self._address = address
        self._items = data[max(offset, 0) : end].cast(self.code)

    def __int__(self) -> int:
        return self._address

    @property
    def buffer(self) -> memoryview:
        """All that lies from this address on."""
        return self._items

    def __getitem__(self, index: int) -> int:
        try:
            if index >= 0:
                value = self._items[index]
                return value if value >= 0 else _Loaded(value)
        except IndexError:
            pass
        raise PointerFault(f"load from item {index} of {len(self._items)}")

    def __setitem__(self, index: int, value: int) -> None:
        if not 0 <= value < self.limit and not (self.size == 4 and type(value) is _Loaded):
            raise PointerFault(f"{value} does not fit {type(self).__name__}")
        if not 0 <= index < len(self._items):
            raise PointerFault(f"store to item {index} of {len(self._items)}")
        self._items[index] = value


class ptr8(Pointer):
    __slots__ = ()
    size, code, limit = 1, "B", 1 << 8


class ptr16(Pointer):
    __slots__ = ()
    size, code, limit = 2, "H", 1 << 16


class ptr32(Pointer):
    __slots__ = ()
    size, code, limit = 4, "i", 1 << 31


def uint(value: Any) -> int:
    return int(value) & 0xFFFFFFFF


def _word(value: Any) -> int:
    if not -(1 << 31) <= value < 1 << 31:
        raise PointerFault(f"{value} does not fit a 32-bit integer")
    return int(value)


CASTS: dict[str, Callable[[Any], Any]] = {
    "ptr8": ptr8,
    "ptr16": ptr16,
    "ptr32": ptr32,
    "uint": uint,
}
_ARGUMENT_CASTS = {**CASTS, "int": _word, "bool": bool}


def viper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Cast the arguments as their annotations say."""
    casts = [
        _ARGUMENT_CASTS.get(parameter.annotation, lambda value: value)
        for parameter in inspect.signature(function).parameters.values()
    ]

    @functools.wraps(function)
    def kernel(*arguments: Any) -> Any:
        _call.depth += 1
        try:
            return function(*[cast(value) for cast, value in zip(casts, arguments, strict=True)])
        finally:
            _call.depth -= 1
            if not _call.depth:
                _call.buffers.clear()

    return kernel
