"""What the layouts share: each is a job's Output, and hands its records to a driver."""

from ..memory import words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .driver import Driver


def byte_table(lsb_first: bool, invert: bool, mirrored_bits: int = 8) -> bytes | None:
    """What each byte becomes, or None if it stays. First its dots of `mirrored_bits` swap ends."""
    if mirrored_bits == 8 and not lsb_first and not invert:
        return None
    return bytes(
        _reversed(_reversed(byte, mirrored_bits), 1 if lsb_first else 8) ^ (255 if invert else 0)
        for byte in range(256)
    )


def _reversed(byte: int, bits: int) -> int:
    result = 0
    for _ in range(8 // bits):
        result = result << bits | byte & (1 << bits) - 1
        byte >>= bits
    return result


class Layout:
    def __init__(self, driver: Driver, record_bytes: int, records: int, buffers: int) -> None:
        self.keep_alive: Callable[[], None] = lambda: None  # the job may replace it
        self.driver = driver
        self.buffer_words = words(record_bytes * records)
        self.needs = [4 * self.buffer_words] * buffers
        self._records = records
        self._buffers: Any = ()
        self._turn = 0
        driver.plan(record_bytes)

    def take_buffers(self, buffers: Any) -> None:
        self._buffers = buffers
        self.buffer = buffers[0]  # the one to fill next
        self.driver.start(self.keep_alive)

    def send(self) -> None:
        self.driver.send(self.buffer, self._records)
        self._turn = (self._turn + 1) % len(self._buffers)
        self.buffer = self._buffers[self._turn]

    def finish(self) -> None:
        self.driver.drain()

    def stop(self) -> None:
        self.driver.stop()

    def report(self) -> dict[str, int]:
        return {"late_lines": self.driver.late}
