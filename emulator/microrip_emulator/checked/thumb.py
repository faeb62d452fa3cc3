"""Lets the checked runtime pass for an Arm board, so that the firmware picks its Thumb kernels."""

import sys
from collections import Counter
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from microrip_emulator.checked.loader import CheckedRuntime
from microrip_emulator.checked.pointers import Pointer
from microrip_emulator.compiling import MPY_VERSION
from microrip_emulator.cortex import Core, machine_code

_ARMV6M = 4 << 10


def run_as_arm(runtime: CheckedRuntime) -> Counter[str]:
    """Return the cycles that each kernel has taken, which grow as the firmware runs."""
    core, cycles = Core(), Counter[str]()

    def asm_thumb(function: Callable[..., None]) -> Callable[..., None]:
        code = machine_code(function)

        def kernel(*arguments: Any) -> None:
            buffers = (value.buffer if isinstance(value, Pointer) else value for value in arguments)
            cycles[function.__name__] += core.call(code, *buffers)

        return kernel

    runtime.modules["micropython"].asm_thumb = asm_thumb
    runtime.modules["sys"].implementation = SimpleNamespace(
        **vars(sys.implementation), _mpy=MPY_VERSION | _ARMV6M
    )
    return cycles
