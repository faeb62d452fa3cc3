"""Printer-controller firmware for MicroPython."""

VERSION = "1.0.0"
