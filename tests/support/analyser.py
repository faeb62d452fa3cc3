"""A logic analyser on a simulated Pico's pins. It sees edges and their times, nothing else."""

from bisect import bisect_right

import numpy as np

_LAG_STEPS = 3.5  # from the end of the margin to the first step: seven PIO instructions


class Analyser:
    def __init__(self, mcu, rig):
        self.rig = rig
        self._clock = mcu.clock
        self.clear()
        self._removers = [
            pin.add_listener(lambda *_, name=name: self._note(name))
            for name, pin in rig.pins.items()
            if name != "sync"
        ]

    def detach(self):
        for remove in self._removers:
            remove()

    def at_rest(self):
        return not any(self.active(name) for name in self.rig.pins if name != "sync")

    def clear(self):
        self._pulses = {name: [] for name in self.rig.pins}

    def active(self, name):
        """A pin that is not driven counts as active: nothing holds the head off."""
        pin = self.rig.pins[name]
        return not pin.output_enable or pin.output_value != (name in self.rig.head["active_low"])

    def _note(self, name):
        pulses = self._pulses[name]
        is_open = bool(pulses) and pulses[-1][1] == np.inf
        if self.active(name) and not is_open:
            pulses.append([self._clock.nanos, np.inf, self.rig.pulsed_at])
        elif is_open and not self.active(name):
            pulses[-1][1] = self._clock.nanos

    def pulses(self, name):
        """Start, end, and the sync pulse before it: three arrays of nanoseconds."""
        return np.array(self._pulses[name]).reshape(-1, 3).T

    def widths(self, name):
        starts, ends, _ = self.pulses(name)
        return ends - starts

    def latched(self):
        """For each latch pulse, the levels of the data pin at the clock edges since the last."""
        data_edges = list(self.pulses("data")[:2].T.flat)
        clocks = self.pulses("clock")[0]
        levels = np.array([bisect_right(data_edges, at) & 1 for at in clocks], np.uint8)
        levels ^= "data" in self.rig.head["active_low"]
        return np.split(levels, np.searchsorted(clocks, self.pulses("latch")[0]))[:-1]

    def beam(self, steps, dots):
        """[line, dot, step]: whether the laser was on. A line ends with its step pulse."""
        line_ends = self.pulses("latch")[0]
        step_ns = self.rig.head["dot_ns"] / steps
        beam = np.zeros((len(line_ends), dots * steps), bool)
        for start, end, sync in self.pulses("data").T:
            first = (start - sync - 1000 * self.rig.head["margin_us"]) / step_ns - _LAG_STEPS
            length = (end - start) / step_ns
            assert abs(first - round(first)) < 0.3 and abs(length - round(length)) < 0.3
            first, length = round(first), round(length)
            assert 0 <= first <= dots * steps - length
            beam[np.searchsorted(line_ends, start), first : first + length] = True
        return beam.reshape(-1, dots, steps)
