"""Keeps rp2040py's first PIO block in time.

rp2040py steps PIO once for each CPU instruction, so it runs slow at high rates and all but stops
while the CPU sleeps. Here each of its instructions runs from an alarm, on the cycle it is due.
"""

from typing import Any

_PIO0 = 0x50200  # its key among the chip's peripherals
_SHIFTCTRL = {0x0D0 + 0x18 * number: number for number in range(4)}
_FIFO_JOIN = 3 << 30
_JUMP_WHILE_X = 0x0040
_UNITS_PER_NANOSECOND = 32  # rp2040py counts 256ths of an 8 ns cycle
_NEVER = 1 << 62


class PioClock:
    """Stands between the bus and the block."""

    def __init__(self, mcu: Any) -> None:
        self._clock = mcu.clock
        self._pio = mcu.pio[0]
        self._alarm = mcu.clock.create_alarm(self._step)
        self.read_uint32 = self._pio.read_uint32
        mcu.peripherals[_PIO0] = self

    def write_uint32_atomic(self, offset: int, value: int, atomic_type: int) -> None:
        self._catch_up()
        machine = self._pio.machines[_SHIFTCTRL[offset]] if offset in _SHIFTCTRL else None
        before = machine.shift_ctrl if machine else 0
        self._pio.write_uint32_atomic(offset, value, atomic_type)
        # The SDK empties the FIFOs by changing how they are joined, which rp2040py ignores.
        if machine and (machine.shift_ctrl ^ before) & _FIFO_JOIN:
            machine.rx_fifo.reset()
            machine.tx_fifo.reset()
            self._pio.rp2040.dma.set_dreq(machine.dreq_tx)
        self._pio.stopped = True  # for rp2040py's own loop
        self._pio.check_changed_pins()
        self._schedule()

    def set_input(self, pin: Any, level: bool) -> None:
        self._catch_up()
        pin.set_input_value(level)
        self._schedule()

    def _catch_up(self) -> None:
        self._pio.cycle_fp = round(self._clock.nanos * _UNITS_PER_NANOSECOND)

    def _step(self) -> None:
        pio = self._pio
        now = pio.cycle_fp = pio.next_due_fp
        for machine in pio.machines:
            if machine.enabled and not machine.waiting and machine.next_due_fp <= now:
                at, due = machine.pc, machine.next_due_fp
                machine.step()
                if machine.pc == at and pio.instructions[at] & 0xE0FF == _JUMP_WHILE_X | at:
                    # A counted delay changes nothing more until it ends.
                    machine.next_due_fp += machine.x * (machine.next_due_fp - due)
                    machine.x = 0
        pio.check_changed_pins()
        self._schedule()

    def _schedule(self) -> None:
        self._pio.recompute_due()
        due = self._pio.next_due_fp
        if due >= _NEVER:
            self._alarm.cancel()
        else:
            self._alarm.schedule(max(due / _UNITS_PER_NANOSECOND - self._clock.nanos, 0))
