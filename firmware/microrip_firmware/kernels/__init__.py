"""The hot loops, in viper. They check no bounds: their callers do."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ARCHITECTURE = getattr(sys.implementation, "_mpy", 0) >> 10 & 15
ARM = 4 <= _ARCHITECTURE <= 8  # armv6m to armv7emdp

# Whether a stage that is being set up takes its kernel from `thumb`. A job may turn it off.
THUMB = ARM


def fastest(name: str) -> Any:
    """The module of that name in `thumb` or here. Both have the same functions."""
    package = "microrip_firmware.thumb." if THUMB else "microrip_firmware.kernels."
    return __import__(package + name, None, None, ("__name__",))
