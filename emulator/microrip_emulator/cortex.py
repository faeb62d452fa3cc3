"""Runs Thumb machine code on rp2040py's Cortex-M0+ core, with no MicroPython, and counts cycles."""

import struct
from collections.abc import Callable
from pathlib import Path
from types import FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from rp2040py.rp2040 import RP2040

from microrip_emulator.compiling import compile_file

RAM = 0x20000000
_STACK_BYTES = 1024
_GUARD = bytes(range(91, 91 + 64))  # lies between buffers
_KEPT_REGISTERS = range(4, 12)
_RETURN_ADDRESS = 0x100
_MOST_INSTRUCTIONS = 50_000_000


class CoreFault(BaseException):
    """Code that would crash or corrupt a board. No `except Exception` can hide it."""


def _fault(_source: str, message: str) -> None:
    raise CoreFault(message)


def _address(view: memoryview) -> int:
    return int(np.frombuffer(view, np.uint8).ctypes.data)


class Core:
    def __init__(self) -> None:
        self._chip = RP2040()
        self._chip.logger = SimpleNamespace(warning=_fault, error=_fault)

    def call(self, code: bytes, *arguments: Any, entry: int = 0) -> int:
        """Pass integers and buffers as a C caller would. Return the cycles taken."""
        image = bytearray(code)
        places: dict[int, tuple[memoryview, int]] = {}
        values = []
        for argument in arguments:
            if isinstance(argument, int):
                values.append(argument & 0xFFFFFFFF)
                continue
            view = memoryview(argument).cast("B")
            whole = memoryview(view.obj).cast("B")  # views of one buffer must still overlap
            if id(view.obj) not in places:
                image += bytes(-len(image) % 16) + _GUARD
                places[id(view.obj)] = whole, len(image)
                image += whole
            values.append(RAM + places[id(view.obj)][1] + _address(view) - _address(whole))
        image += _GUARD
        ram = self._chip.sram
        if len(image) + _STACK_BYTES > len(ram):
            raise CoreFault("the buffers do not fit the chip's memory")
        ram[: len(image)] = image
        cycles = self._run(RAM + entry, values)

        for buffer, at in places.values():
            if not buffer.readonly:
                buffer[:] = image[at : at + len(buffer)] = bytes(ram[at : at + len(buffer)])
        if bytes(ram[: len(image)]) != image:
            raise CoreFault("a store went outside the writable buffers")
        return cycles

    def _run(self, start: int, values: list[int]) -> int:
        core, ram = self._chip.core, self._chip.sram
        stacked = struct.pack(f"<{len(values[4:])}I", *values[4:])
        top = len(ram) - 64
        ram[top : top + len(stacked)] = stacked
        for register in range(13):
            given = register < min(len(values), 4)
            core.registers[register] = values[register] if given else 0xBAD00 + register
        core.sp, core.lr, core.pc = RAM + top, _RETURN_ADDRESS | 1, start
        began, step = core.cycles, core.execute_instruction
        for _ in range(_MOST_INSTRUCTIONS):
            step()
            if core.pc & ~1 == _RETURN_ADDRESS:
                break
        else:
            raise CoreFault("the code does not return")
        if core.sp != RAM + top or any(core.registers[r] != 0xBAD00 + r for r in _KEPT_REGISTERS):
            raise CoreFault("the code does not restore its caller's registers")
        return int(core.cycles - began)


def machine_code(function: Callable[..., None]) -> bytes:
    """What mpy-cross makes of an `asm_thumb` function, with its entry and exit."""
    body = bytearray()

    def data(_size: int, *halfwords: int) -> None:
        body.extend(struct.pack(f"<{len(halfwords)}H", *halfwords))

    FunctionType(function.__code__, {"data": data})(*range(function.__code__.co_argcount))
    compiled = compile_file(Path(function.__code__.co_filename), "armv6m")
    at = compiled.index(body)
    return compiled[at - 2 : at + len(body) + 2]
