"""The hot loops, in viper. They check no bounds: their callers do."""

import sys

_ARCHITECTURE = getattr(sys.implementation, "_mpy", 0) >> 10 & 15
ARM = 4 <= _ARCHITECTURE <= 8  # armv6m to armv7emdp

# Whether a stage that is being set up takes its kernel from `thumb`. A job may turn it off.
THUMB = ARM
