"""Lays out lines for a head that spans the page."""

from ..kernels.words import clear
from ..memory import words
from .kernels.bytes import copy_plane, translate
from .kernels.rows import merge, scatter
from .layout import Layout, byte_table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shape import Shape
    from .driver import Driver
    from .geometry import Geometry

_EVEN_DOTS = {1: 0xAAAA, 2: 0xCCCC, 4: 0xF0F0, 8: 0x00FF}  # in two bytes, the first one low


class Rows(Layout):
    """Delay, mirror and translate each plane in one pass; then scatter, if there is a map."""

    def __init__(self, head: Geometry, shape: Shape, driver: Driver) -> None:
        super().__init__(driver, head.record_bytes, 1, driver.buffers)
        self._head = head
        self._plane_bytes = size = shape.plane_bytes
        self._mapped = head.group_places > 1
        mirrored_bits = head.bits if head.mirror else 8
        self._last_table = None
        if self._mapped:
            self._table = byte_table(False, False, mirrored_bits)
            self._last_table = byte_table(head.lsb_first, head.invert)
        else:
            self._table = byte_table(head.lsb_first, head.invert, mirrored_bits)
        if head.mirror or any(even != odd for even, odd in head.delays):
            self._table = self._table or bytes(range(256))

        # For each plane: its place in the line, in the record and in the history, and its delays.
        self._planes = []
        head_bytes = head.dots * head.bits // 8
        history = size  # it starts with a blank plane
        for ink, source in enumerate(head.planes(shape)):
            if source >= 0:
                target = (ink + 1) * head_bytes - 1 if head.mirror else ink * head_bytes
                even, odd = head.delays[ink]
                depth = max(even, odd) + 1
                self._planes.append((source, target, history, depth, even, odd))
                history += depth * size if depth > 1 else 0
        self.needs.append(history if head.longest_delay else 0)
        self.needs.append(4 * words(head_bytes * len(head.inks)) if self._mapped else 0)
        self._line = 0

    def start(self, *buffers: bytearray) -> None:
        self._history, self._unmapped = buffers[-2:]
        if self._table and not self._mapped:
            for buffer in buffers[:-2]:
                translate(buffer, len(buffer), self._table)  # nozzles beyond the page stay blank
        self.take_buffers(buffers[:-2])

    def write(self, line: bytearray | None) -> None:
        """None is a blank line below the page."""
        head, history, size = self._head, self._history, self._plane_bytes
        row = self._line
        record = self._unmapped if self._mapped else self.buffer
        for at, target, ring, depth, even_delay, odd_delay in self._planes:
            source = line or history
            even = odd = at if line else 0
            if depth > 1:
                copy_plane(history, ring + row % depth * size, source, even, size)
                source = history
                even = ring + (row - even_delay) % depth * size
                odd = ring + (row - odd_delay) % depth * size
            if self._table:
                step, masks = -1 if head.mirror else 1, _EVEN_DOTS[head.bits]
                merge(record, target, step, source, even, odd, masks, size, self._table)
            else:
                copy_plane(record, target, source, even, size)
        if self._mapped:
            self._scatter()
        self._line = row + 1
        self.send()

    def _scatter(self) -> None:
        head = self._head
        clear(self.buffer, self.buffer_words)
        scatter(
            self.buffer,
            self._unmapped,
            head.dots * len(head.inks),
            head.bits,
            head.places,
            head.group_nozzles,
            head.group_places,
        )
        if self._last_table:
            translate(self.buffer, head.record_bytes, self._last_table)

    def finish(self) -> None:
        for _ in range(self._head.longest_delay):
            self.write(None)
            self.keep_alive()
        self.driver.drain()
