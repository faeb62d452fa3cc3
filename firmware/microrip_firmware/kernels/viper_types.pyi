"""Viper's built-in casts, for the type checker. MicroPython never imports this.

A pointer argument takes any buffer or address. Viper's own compiler checks how it is used.
"""

from typing import Any

ptr8: Any
ptr16: Any
ptr32: Any
uint = int
