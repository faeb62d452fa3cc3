"""The geometry of a job's output."""


class Shape:
    """An output line is one plane per ink, each of whole bytes, the leftmost dot highest."""

    def __init__(self, output: str, inks: str, width: int, lines: int, bits: int) -> None:
        self.output = output  # "dots", "contone" or "laser"
        self.inks = inks
        self.width = width
        self.lines = lines
        self.bits = bits
        self.plane_bytes = (width * bits + 7) // 8
        self.line_bytes = self.plane_bytes * len(inks)
        self.pulse_steps = 0  # laser output: the pulse width that fills a dot
