"""Lays out lines for a laser: pulse codes become a bit for each step of time."""

from ..errors import Fault
from ..kernels.words import clear
from .kernels.bytes import translate
from .kernels.video import draw_pulses
from .layout import Layout, byte_table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..shape import Shape
    from .driver import Driver
    from .geometry import Geometry


class Video(Layout):
    def __init__(self, head: Geometry, shape: Shape, driver: Driver) -> None:
        self._steps = shape.pulse_steps
        self._width = shape.width
        self._mirror = head.mirror
        self._dots = head.dots if head.mirror else shape.width
        self._longest_run = driver.timing.use_steps(self._steps)
        self._table = byte_table(False, head.invert)
        # A blank byte ends the line, since the pin keeps the level of the last bit.
        super().__init__(driver, (self._dots * self._steps + 7) // 8 + 1, 1, driver.buffers)

    def start(self, *buffers: bytearray) -> None:
        self.take_buffers(buffers)

    def write(self, line: bytearray) -> None:
        buffer = self.buffer
        clear(buffer, self.buffer_words)
        run = draw_pulses(buffer, line, self._width, self._steps, self._dots, self._mirror)
        if run > self._longest_run:
            raise Fault("on-too-long", "a line would keep the laser on for longer than max_on_us")
        if self._table:
            translate(buffer, len(buffer), self._table)
        self.send()
