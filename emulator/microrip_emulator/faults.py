"""Seeded damage to the bytes on a virtual cable."""

import random
import time
from dataclasses import dataclass

_LONGEST_BURST = 8
_LONGEST_STALL_SECONDS = 0.3


@dataclass(frozen=True)
class Faults:
    seed: int = 0
    damage: float = 0  # chance that a byte is flipped, or begins a lost or repeated burst
    stall: float = 0  # chance that the stream pauses at a byte
    junk: int = 0  # bytes of noise, each way, when a host connects
    reset: int | None = None  # the board restarts, once, after this many bytes from the host


class Cable:
    """One direction. Where the faults fall depends on the seed alone, not on how data is split."""

    def __init__(self, faults: Faults, direction: str) -> None:
        self._faults = faults
        self._random = random.Random(f"{faults.seed} {direction}")
        self._to_lose = 0
        self._sound_bytes = self._gap()
        self.injected = 0

    def _gap(self) -> float:
        rate = self._faults.damage + self._faults.stall
        return int(self._random.expovariate(rate)) if rate else float("inf")

    def junk(self) -> bytes:
        return self._random.randbytes(self._faults.junk)

    def carry(self, data: bytes) -> bytes:
        carried = bytearray()
        while data:
            if self._to_lose:
                lost = min(self._to_lose, len(data))
                self._to_lose -= lost
                data = data[lost:]
            elif self._sound_bytes >= len(data):
                self._sound_bytes -= len(data)
                return bytes(carried) + data
            else:
                at = int(self._sound_bytes)
                carried += data[:at] + self._spoil(data[at])
                data = data[at + 1 :]
                self._sound_bytes = self._gap()
        return bytes(carried)

    def _spoil(self, byte: int) -> bytes:
        dice, faults = self._random, self._faults
        self.injected += 1
        if dice.random() * (faults.damage + faults.stall) < faults.stall:
            time.sleep(dice.uniform(0, _LONGEST_STALL_SECONDS))
            return bytes([byte])
        kind, burst = dice.choice(["flip", "lose", "repeat"]), dice.randint(1, _LONGEST_BURST)
        if kind == "flip":
            return bytes([byte ^ dice.randint(1, 255)])
        if kind == "lose":
            self._to_lose = burst - 1
            return b""
        return bytes([byte]) * (1 + burst)
