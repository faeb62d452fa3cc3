"""Colour measurements, from whatever an instrument or a spreadsheet wrote."""

from microrip.measurements.patches import Measurements
from microrip.measurements.reading import parse_measurements, read_measurements

__all__ = ["Measurements", "parse_measurements", "read_measurements"]
