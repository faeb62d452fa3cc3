"""Continuous-tone output: one byte a dot."""

from .kernels.contone import to_contone


class Contone:
    bits = 8
    needs = ()

    def __init__(self, width: int) -> None:
        self._width = width

    def start(self) -> None:
        pass

    def render(self, amounts: bytearray, line: bytearray) -> None:
        to_contone(amounts, line, self._width)

    def blank(self) -> None:
        pass
