"""The halftones that can be packed into a ROM."""

from collections.abc import Callable
from functools import cache, partial

from microrip.errors import UserError
from microrip.halftones import smooth, stepped
from microrip.rom.tables import Halftone

_BUILDERS: dict[str, Callable[[str], Halftone]] = {
    "smooth": smooth.smooth,
    "joint": stepped.joint,
    "joint-early-out": partial(stepped.joint, early_out=True),
    "joint-switched": stepped.switched,
    "multilevel": stepped.multilevel,
    "floyd-steinberg": partial(stepped.independent, weights=stepped.FLOYD_STEINBERG),
    "threshold": partial(stepped.independent, weights=stepped.NO_DIFFUSION),
}

HALFTONE_NAMES = tuple(_BUILDERS)
DEFAULT_HALFTONES = HALFTONE_NAMES


@cache
def make_halftone(name: str) -> Halftone:
    if name not in _BUILDERS:
        raise UserError(f"no halftone is called {name!r}; there are {', '.join(HALFTONE_NAMES)}")
    return _BUILDERS[name](name)
