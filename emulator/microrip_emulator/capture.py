"""A page of output as it left the firmware."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from microrip_firmware.shape import Shape


@dataclass(frozen=True)
class Capture:
    shape: Shape
    data: bytes  # the output lines, end to end
    paper: NDArray[np.uint8] | None = None  # what a described head made of them, like `levels`

    def levels(self) -> NDArray[np.uint8]:
        """[line, dot, ink]"""
        shape = self.shape
        planes = np.frombuffer(self.data, np.uint8).reshape(shape.lines, len(shape.inks), -1)
        if shape.bits == 1:
            planes = np.unpackbits(planes, axis=-1)
        elif shape.bits < 8:
            shifts = np.arange(8 - shape.bits, -1, -shape.bits, dtype=np.uint8)
            dots = planes[..., None] >> shifts & (1 << shape.bits) - 1
            planes = dots.astype(np.uint8, copy=False).reshape(*planes.shape[:2], -1)
        return planes[..., : shape.width].transpose(0, 2, 1)
