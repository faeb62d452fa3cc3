"""Constants of the halftone sections, shared with the host."""

HEADER_BYTES = 4  # method, bits a dot, two spare

# The methods. Each has its own table layout and kernel.
STEPPED = 0
SMOOTH = 1

MAX_STEPS = 32
MAX_UNITS = 3
PAIR_PRINTS = 4  # in a unit's first table, above the two bits of the leading ink's level
