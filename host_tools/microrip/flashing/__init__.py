"""Puts the firmware, and what goes with it, on a board that runs stock MicroPython."""
