"""How many dots a page takes."""

from dataclasses import dataclass

from microrip.documents.page import MAX_PIXELS, Layout
from microrip.errors import UserError

MM_PER_INCH = 25.4
_NOTICEABLE = 0.99  # a page shrunk by more than this gets a warning

Resolution = tuple[float, float]  # pixels per inch, across and down


@dataclass(frozen=True)
class Size:
    dots: int
    lines: int
    warnings: tuple[str, ...]

    def sent(self, enlarge: int) -> tuple[int, int]:
        """The width and height in pixels that the board enlarges to this size."""
        return -(-self.dots // enlarge), -(-self.lines // enlarge)


def printed_size(
    width: float, height: float, resolution: Resolution | None, layout: Layout
) -> Size:
    """Without a resolution or a width, one pixel is one dot."""
    across, down = resolution or (layout.dpi, layout.dpi)
    shape = height / down / (width / across)
    asked = layout.dpi * (layout.width_mm / MM_PER_INCH if layout.width_mm else width / across)
    # Millimetres and resolution tags are rounded, and must not cost a resampling.
    whole = width * round(asked / width)
    dots = whole if whole and abs(whole - asked) < 1 else asked
    if round(dots) > layout.max_dots:
        dots = layout.max_dots
    warnings = []
    if dots < _NOTICEABLE * asked - 1 and (resolution or layout.width_mm or layout.raw):
        warnings.append(f"shrunk to {dots / asked:.0%} to fit {layout.max_dots} dots")
    size = Size(max(1, round(dots)), max(1, round(dots * shape)), tuple(warnings))
    check_pixels(size.dots, size.lines, "it would print as {} dots")
    return size


def check_pixels(width: int, height: int, wording: str = "it has {} pixels") -> None:
    if width * height > MAX_PIXELS:
        size = wording.format(f"{width:,} x {height:,}")
        raise UserError(f"{size}, more than the limit of {MAX_PIXELS:,}")
