"""A line's way from pixels to output. A stage that a job does not use is never called."""

from . import kernels
from . import rom_format as fmt
from .errors import require
from .kernels import inks as ink_kernels
from .kernels.words import all_bytes_are, clear
from .memory import words
from .separation import LutSeparation, RawSeparation
from .shape import Shape
from .sharpening import Sharpener, sharpening_amount

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .densities import Densities
    from .hooks import Hooks
    from .interfaces import Part, Renderer
    from .rom import Rom
    from .settings import Settings


def _open_renderer(settings: Settings, rom: Rom) -> Renderer:
    if settings.output == "dots":
        from .halftone import open_halftone

        return open_halftone(rom.section(fmt.HALFTONE), settings.width)
    if settings.output == "laser":
        from .laser import Laser

        return Laser(rom.section(fmt.LASER), settings.width)
    from .contone import Contone

    return Contone(settings.width)


def _ink_line_bytes(count: int) -> int:
    return 2 * fmt.LANES * ((count + 7) & ~7)


class Pipeline:
    emit: Callable[[bytearray], None]  # receives each output line

    def __init__(self, settings: Settings, rom: Rom, hooks: Hooks | None) -> None:
        self._settings = settings
        self._hooks = hooks
        self.densities: Densities | None = None
        self.sharpener: Sharpener | None = None
        self.separation: RawSeparation | LutSeparation
        self.renderer = _open_renderer(settings, rom)
        self.shape = Shape(
            settings.output, rom.inks, settings.width, settings.lines, self.renderer.bits
        )
        self.shape.pulse_steps = getattr(self.renderer, "steps", 0)
        self.needs = [_ink_line_bytes(settings.pixels), fmt.LANES * self.shape.plane_bytes]
        if settings.enlarge > 1:
            self.needs.append(_ink_line_bytes(settings.width))
        if settings.raw:
            require(settings.channels == len(rom.inks), "bad-job", "raw needs a channel per ink")
            self.separation = RawSeparation(settings)
            self.needs.append(2 * fmt.LANES * fmt.CURVE_ENTRIES)
        else:
            self._plan_colour(settings, rom)
        self.apply_curves, self._enlarge = ink_kernels.apply_curves, ink_kernels.enlarge
        if kernels.THUMB:
            from .thumb import inks

            self.apply_curves, self._enlarge = inks.apply_curves, inks.enlarge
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
        self.separation = LutSeparation(settings, rom, to_density)
        if sharpening_amount(settings, rom):
            self.sharpener = Sharpener(settings, rom, to_density)

    def parts(self) -> list[Part]:
        stages: Any = (self, self.densities, self.separation, self.sharpener, self.renderer)
        return [stage for stage in stages if stage]

    def start(self, inks: bytearray, line: bytearray, *more: bytearray) -> None:
        self._inks = inks
        self._line = line
        self._amounts = more[0] if self._settings.enlarge > 1 else inks
        if self._settings.raw:
            self._curves = memoryview(more[-1])
            ink_kernels.fill_straight_curves(self._curves)
        if self._hooks:
            self._hooks.attach(inks)

    def push(self, pixels: bytearray, blank: bool) -> None:
        line = self._received
        self._received += 1
        if self._hooks:
            blank = False  # a hook may put ink anywhere
        if self.densities:
            pixels = self.densities.convert(pixels, blank)
            if self._hooks and self._hooks.before:
                self._hooks.run_before(pixels, line)
        sharpener = self.sharpener
        if sharpener is None:
            self._print(pixels, blank, line)
            return
        sharpener.measure(pixels, blank, line)
        if line >= sharpener.radius:
            self._print_held(sharpener, line - sharpener.radius)
        sharpener.hold(pixels, blank, line)

    def flush(self) -> None:
        if self.sharpener:
            for line in range(max(self._received - self.sharpener.radius, 0), self._received):
                self._print_held(self.sharpener, line)

    def _print_held(self, sharpener: Sharpener, line: int) -> None:
        slot = line % sharpener.radius
        self._print(sharpener.held[slot], sharpener.held_is_blank[slot], line)

    def _print(self, pixels: bytearray, blank: bool, line: int) -> None:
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
                self.renderer.render(self._amounts, self._line)
            self._line_is_clear = bare
            self.emit(self._line)

    def _find_amounts(self, pixels: bytearray, blank: bool, line: int) -> None:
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
            self._enlarge(self._amounts, inks, settings.width, settings.enlarge)
