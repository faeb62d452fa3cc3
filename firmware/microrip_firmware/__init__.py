"""Printer-controller firmware for MicroPython."""

import gc

VERSION = "1.0.0"

if hasattr(gc, "threshold"):  # the host imports this package too
    # Frequent collections let lasting objects fill the holes that garbage leaves, which keeps
    # large blocks free for the tables.
    gc.threshold(gc.mem_free() // 32)
