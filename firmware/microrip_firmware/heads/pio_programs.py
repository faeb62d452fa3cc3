"""The three PIO programs of a line. They pass it along by IRQ flags, without the CPU.

    pacer --BEAT--> shifter --SHIFTED--> strober

Each first takes its counts from its FIFO. A loop `jmp(x_dec)` runs one more time than its count.
"""

# `asm_pio` supplies the instructions' names.
# ruff: noqa: F821
# mypy: disable-error-code="name-defined, call-overload"

import rp2
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .pins import Pins
    from .timing import Timing

PACER_CYCLES = const(5)  # of a beat by timer, beside its two counts
STROBER_HZ = const(5_000_000)
STROBE_CYCLES = const(1)  # beside its count

_BEAT = const(4)
_SHIFTED = const(5)


def _initial(wiring: Pins, name: str) -> int | None:
    if not wiring.get(name):
        return None
    return rp2.PIO.OUT_HIGH if wiring.idle(name) else rp2.PIO.OUT_LOW


def pacer(timing: Timing, wiring: Pins) -> Any:
    """Counts: the margin, and the rest of the line, during which sync pulses are ignored."""
    idle = wiring.idle("sync")

    @rp2.asm_pio()
    def program() -> None:
        pull()
        mov(y, osr)
        pull()
        wrap_target()
        if timing.by_pin:
            wait(idle, pin, 0)
            wait(1 - idle, pin, 0)
        mov(x, y)
        label("margin")
        jmp(x_dec, "margin")
        irq(_BEAT)
        mov(x, osr)
        label("rest")
        jmp(x_dec, "rest")

    return program


def shifter(timing: Timing, wiring: Pins) -> Any:
    """Count: the bits of a record. Two cycles a bit. A beat that finds no data is pushed."""
    idle = wiring.idle("clock")

    def clocked(instruction: Any, level: int) -> None:
        if not timing.laser:
            instruction.side(level)

    @rp2.asm_pio(
        out_init=_initial(wiring, "data"),
        sideset_init=_initial(wiring, "clock"),
        autopull=True,
        pull_thresh=8,
    )
    def program() -> None:
        out(y, 32)
        irq(clear, _BEAT)
        wrap_target()
        label("beat")
        wait(1, irq, _BEAT)
        mov(x, status)
        jmp(not_x, "record")
        push(noblock)
        label("halt")
        jmp("beat" if timing.can_pause else "halt")
        label("record")
        mov(x, y)
        label("bit")
        clocked(out(pins, 1), idle)
        clocked(jmp(x_dec, "bit"), 1 - idle)
        clocked(irq(_SHIFTED), idle)

    return program


def strober(wiring: Pins) -> Any:
    """Count: the strobe. The latch pulse before it takes ten cycles."""
    latch, strobe = wiring.idle("latch"), wiring.idle("strobe")

    @rp2.asm_pio(set_init=_initial(wiring, "latch"), sideset_init=_initial(wiring, "strobe"))
    def program() -> None:
        pull()
        irq(clear, _SHIFTED)
        wrap_target()
        wait(1, irq, _SHIFTED)
        if wiring.get("latch"):
            set(pins, 1 - latch)[4]
            nop()[4]
            set(pins, latch)
        if wiring.get("strobe"):
            mov(x, osr)
            label("on")
            jmp(x_dec, "on").side(1 - strobe)
            nop().side(strobe)

    return program
