"""A line's way from pixels to output. A stage that a job does not use is never called."""

from . import kernels
from . import rom_format as fmt
from .kernels.words import all_bytes_are, clear
from .memory import words
from .separation import Separation
from .shape import Shape
from .sharpening import Sharpener

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .densities import Densities
    from .hooks import Hooks
    from .interfaces import Part, Renderer, Separator
    from .rom import Rom
    from .settings import Settings


def _open_renderer(settings: Settings, rom: Rom) -> Renderer:
    if settings.output == "dots":
        from .halftone import open_halftone

        return open_halftone(rom.take(fmt.HALFTONE), settings.width)
    if settings.output == "laser":
        from .laser import Laser

        return Laser(rom.take(fmt.LASER), settings.width)
    from .contone import Contone

    return Contone(settings.width)


class Pipeline:
    emit: Callable[[bytearray], None]  # receives each output line

    def __init__(self, settings: Settings, rom: Rom, hooks: Hooks | None) -> None:
        self._settings = settings
        self._hooks = hooks
        self.densities: Densities | None = None
        self.sharpener: Sharpener | None = None
        self.separation: Separator
        self.renderer = _open_renderer(settings, rom)
        self.shape = Shape(
            settings.output, rom.inks, settings.width, settings.lines, self.renderer.bits
        )
        self.shape.pulse_steps = getattr(self.renderer, "steps", 0)
        padded_width = settings.width + 7 & ~7
        self.needs = (2 * fmt.LANES * padded_width, fmt.LANES * self.shape.plane_bytes)
        if settings.raw:
            from .raw import RawSeparation

            self.separation = RawSeparation(settings, rom.inks)
            self._curves = self.separation.curves
        else:
            self._plan_colour(settings, rom)
        ink_kernels = kernels.fastest("inks")
        self.apply_curves, self._enlarge = ink_kernels.apply_curves, ink_kernels.enlarge
        self._received = 0
        self._lines_left = settings.lines
        self._white_is_bare = False  # learnt from the first blank line
        self._line_is_clear = False

    def _plan_colour(self, settings: Settings, rom: Rom) -> None:
        to_density: bytes | memoryview
        to_density, self._curves = rom.curves()
        if settings.channels == 1 or settings.prescan or (self._hooks and self._hooks.before):
            from .densities import Densities

            self.densities = Densities(settings, rom, to_density)
            to_density = bytes(range(256)) * 3
        self.separation = Separation(settings.pixels, rom, to_density)
        table = rom.take(fmt.SHARPEN)
        if settings.sharpen < 0:
            settings.sharpen = table[0] | table[1] << 8
        if settings.sharpen:
            self.sharpener = Sharpener(settings, rom, table, to_density)

    def parts(self) -> list[Part]:
        stages: Any = (self, self.densities, self.sharpener, self.renderer)
        return [stage for stage in stages if stage]

    def start(self, inks: bytearray, line: bytearray) -> None:
        self._inks = inks
        self._line = line
        if self.sharpener:
            self.sharpener.hold_in(memoryview(inks)[: 2 * fmt.LANES * self._settings.width])
        if self._hooks:
            self._hooks.attach(inks)

    def push(self, pixels: bytearray, blank: bool) -> None:
        line = self._received
        self._received += 1
        sharpener = self.sharpener
        if self._hooks:
            blank = False  # a hook may put ink anywhere
        if line < self._settings.pixel_lines:
            if self.densities:
                pixels = self.densities.convert(pixels, blank)
                if self._hooks and self._hooks.before:
                    self._hooks.run_before(pixels, line)
            if sharpener is None:
                self._print(pixels, blank, line)
                return
            sharpener.measure(pixels, blank, line)
        if sharpener:
            if line >= sharpener.radius:
                self._print(sharpener.held, sharpener.held_is_blank, line - sharpener.radius)
            sharpener.hold(pixels, blank, self._white_is_bare)

    def flush(self) -> None:
        if self.sharpener:
            for _ in range(self.sharpener.radius):
                self.push(self._inks, True)  # stands in for lines below the page; never printed

    def _print(self, pixels: bytearray | memoryview, blank: bool, line: int) -> None:
        bare = blank and self._white_is_bare
        if not bare:
            self._find_amounts(pixels, blank, line)
        for _ in range(min(self._settings.enlarge, self._lines_left)):
            self._lines_left -= 1
            if bare:
                self.renderer.blank()
                if not self._line_is_clear:
                    clear(self._line, words(len(self._line)))
            else:
                self.renderer.render(self._inks, self._line)
            self._line_is_clear = bare
            self.emit(self._line)

    def _find_amounts(self, pixels: bytearray | memoryview, blank: bool, line: int) -> None:
        inks, settings = self._inks, self._settings
        self.separation.separate(pixels, inks)
        no_ink = blank and all_bytes_are(inks, 2, 0)
        if self.sharpener:
            self.sharpener.correct(inks, line)
        if self._hooks and self._hooks.after:
            self._hooks.run_after(line)
        self.apply_curves(inks, self._curves, settings.pixels)
        if no_ink:
            self._white_is_bare = all_bytes_are(inks, 2, 0)
        if settings.enlarge > 1:
            self._enlarge(inks, settings.pixels, settings.width, settings.enlarge)
