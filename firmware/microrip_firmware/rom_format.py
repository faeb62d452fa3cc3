"""Constants of the ROM format and the pipeline's number formats, shared with the host."""

MAGIC = b"MRIP"
VERSION = 1
HEADER_BYTES = 12
SECTION_HEADER_BYTES = 28
NAME_BYTES = 16
REQUIRED = 1  # section flag: a reader that does not know the tag must refuse the ROM

INFO = b"INFO"
LUT = b"LUT3"
ADDRESS = b"ADDR"
WEIGHTS = b"WGHT"
CURVES = b"CURV"
SHARPEN = b"SHRP"
MASKING = b"MASK"
HALFTONE = b"HALF"
LASER = b"LASR"

INK_SETS = ("K", "CMY", "CMYK", "RGB")
INTERPOLATIONS = ("tetrahedral", "prism", "trilinear", "weights", "diagonal")
MAX_NODES = 40  # per axis, so that a node's index fits 16 bits

# A pixel has four 16-bit lanes. The ROM's inks fill them in order; the rest stay zero.
LANES = 4
LUT_FULL = 1020  # solid ink as it leaves the LUT: a node's 255 with two more bits
CURVE_ENTRIES = 1024
AMOUNT_FULL = 4096  # solid ink as it leaves the ink curves

# A laser code is a pulse width in the low six bits and its place in the dot above them.
PULSE_WIDTH_MASK = 0x3F
PULSE_LEFT = 0x00
PULSE_CENTRE = 0x40
PULSE_RIGHT = 0x80
