"""Lays out lines for a scanning head: a swath of lines becomes a firing for each column."""

from ..kernels.words import clear
from .kernels.bytes import translate
from .kernels.swaths import transpose
from .layout import Layout, byte_table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shape import Shape
    from .driver import Driver
    from .geometry import Geometry


class Swaths(Layout):
    """A whole swath is ready before the carriage is told to move, so no firing waits for a line."""

    def __init__(self, head: Geometry, shape: Shape, driver: Driver) -> None:
        self._columns = head.dots if head.mirror else shape.width
        super().__init__(driver, head.record_bytes, self._columns + head.longest_delay, 1)
        self._head = head
        self._width = shape.width
        self._planes = head.planes(shape)
        self._table = byte_table(head.lsb_first, head.invert)
        self._nozzle = 0

    def start(self, swath: bytearray) -> None:
        self.take_buffers((swath,))

    def write(self, line: bytearray) -> None:
        head, nozzle = self._head, self._nozzle
        bits, size = head.bits, head.record_bytes
        first = self._columns - 1 if head.mirror else 0
        stride = -size if head.mirror else size
        for ink in range(len(self._planes)):
            source = self._planes[ink]
            if source >= 0:
                bit = head.place_of(ink * head.nozzles + nozzle) * bits
                at = (first + head.delays[ink][nozzle & 1]) * size + (bit >> 3)
                shift = 8 - bits - (bit & 7)
                transpose(self.buffer, at, stride, shift, line, source, self._width, bits)
        self._nozzle = nozzle + 1
        if self._nozzle == head.nozzles:
            self._fire()

    def finish(self) -> None:
        if self._nozzle:
            self._fire()

    def _fire(self) -> None:
        self._nozzle = 0
        if self._table:
            translate(self.buffer, len(self.buffer), self._table)
        self.send()
        self.driver.drain()
        clear(self.buffer, self.buffer_words)
