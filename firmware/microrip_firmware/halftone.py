"""Opens a ROM's halftone section as a renderer."""

from .errors import Fault
from .halftone_format import HEADER_BYTES, SMOOTH, STEPPED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interfaces import Renderer


def check(condition: object, what: str) -> None:
    if not condition:
        raise Fault("bad-rom", "a halftone section has " + what)


def open_halftone(section: bytearray, width: int) -> "Renderer":
    """A method's code is imported, and takes up heap, only once a job uses it."""
    check(len(section) >= HEADER_BYTES, "the wrong size")
    if section[0] == SMOOTH:
        from .halftone_smooth import SmoothHalftone

        return SmoothHalftone(section, width)
    if section[0] == STEPPED:
        from .halftone_stepped import SteppedHalftone

        return SteppedHalftone(section, width)
    raise Fault("bad-rom", "halftone method " + str(section[0]) + " needs newer firmware")
