"""A version 2.4 ICC printer profile with 16-bit tables in both directions."""

from collections.abc import Callable, Mapping

import construct as c
import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import RAMP, mesh
from microrip.colour.model.printer import Printer
from microrip.colour.separation.ink_limit import hold_to_limit

_SPACES = {"CMYK": b"CMYK", "CMY": b"CMY ", "RGB": b"RGB ", "K": b"GRAY"}
_FULL = 0xFFFF
# Version 2 encodes L* = 100 as 0xFF00, and a* = b* = 0 as 0x8000.
_LAB_OFFSET, _LAB_SCALE = np.array([0, 128, 128]), np.array([652.8, 256, 256]) / _FULL
_LAB_NODES = 33
_CURVE_ENTRIES = 4081  # 16 x 255 steps, so that each 8-bit value has its own entry
_OUT_OF_GAMUT = 1.0  # Lab units

_FIXED = c.ExprAdapter(c.Int32sb, lambda v, _: v / 65536, lambda v, _: round(v * 65536))
_HEADER = c.Struct(
    "size" / c.Int32ub,
    c.Padding(4),
    c.Const(bytes([2, 0x40, 0, 0]) + b"prtr"),
    "space" / c.Bytes(4),
    c.Const(b"Lab "),
    c.Const([2000, 1, 1, 0, 0, 0], c.Int16ub[6]),  # a fixed date keeps the bytes the same
    c.Const(b"acsp"),
    c.Padding(28),
    c.Const([0xF6D6, 0x10000, 0xD32D], c.Int32ub[3]),  # D50
    c.Padding(48),
    "tags" / c.PrefixedArray(c.Int32ub, c.Sequence(c.Bytes(4), c.Int32ub, c.Int32ub)),
)
_XYZ = c.FocusedSeq("xyz", c.Const(b"XYZ \0\0\0\0"), "xyz" / _FIXED[3])
_TEXT = c.FocusedSeq("text", c.Const(b"text\0\0\0\0"), "text" / c.CString("ascii"))
_DESCRIPTION = c.FocusedSeq(
    "text",
    c.Const(b"desc\0\0\0\0"),
    "text" / c.Prefixed(c.Int32ub, c.CString("ascii")),
    c.Padding(78),  # no Unicode or ScriptCode form
)
_CURVE = c.FocusedSeq(
    "values", c.Const(b"curv\0\0\0\0"), "values" / c.PrefixedArray(c.Int32ub, c.Int16ub)
)
_LUT = c.Struct(
    c.Const(b"mft2\0\0\0\0"),
    "inputs" / c.Byte,
    "outputs" / c.Byte,
    "nodes" / c.Byte,
    c.Padding(1),
    c.Const([1, 0, 0, 0, 1, 0, 0, 0, 1], _FIXED[9]),
    "entries" / c.Int16ub[2],
    "tables" / c.GreedyBytes,
)


def _words(values: Floats) -> np.ndarray:
    return np.rint(np.clip(values, 0, 1) * _FULL).astype(">u2")


def _lut(before: Floats, table: Floats, after: Floats | None = None) -> bytes:
    if after is None:
        after = np.tile([0.0, 1.0], (table.shape[-1], 1))
    return _LUT.build(
        {
            "inputs": len(before),
            "outputs": len(after),
            "nodes": len(table),
            "entries": [before.shape[1], after.shape[1]],
            "tables": b"".join(_words(part).tobytes() for part in (before, table, after)),
        }
    )


def _lab_lattice() -> tuple[Floats, Floats]:
    """The Lab of each node, closer together near grey, and the curves that lead to them."""
    even = np.linspace(-1, 1, _LAB_NODES)
    opponent = 128 * (0.45 * even + 0.55 * even**3)
    axes = [50 + 50 * even, opponent, opponent]
    codes = np.linspace(0, 1, _CURVE_ENTRIES)[:, None] / _LAB_SCALE - _LAB_OFFSET
    curves = [
        np.interp(code, axis, (even + 1) / 2) for code, axis in zip(codes.T, axes, strict=True)
    ]
    return mesh(axes), np.array(curves)


def profile_bytes(
    printer: Printer,
    limit: float,
    separate: Callable[[Floats], Floats],
    perceptual: Callable[[Floats], Floats],
    description: str,
) -> bytes:
    """`separate` turns relative Lab into tones; `perceptual` says where that intent aims."""
    additive = printer.inks in ("RGB", "K")  # their full device value is paper
    device = np.linspace(0, 1, _CURVE_ENTRIES)
    amounts = np.outer(1 - device if additive else device, np.ones(len(printer.inks)))
    # The table is turned round with the device values, since some readers want rising curves.
    tones = printer.tones(amounts).T
    table = (printer.relative_table + _LAB_OFFSET) * _LAB_SCALE
    ink_curves = printer.curves
    if additive:
        tones, ink_curves = 1 - tones, 1 - ink_curves[:, ::-1]
        table = np.flip(table, tuple(range(len(printer.inks))))
    forward = _lut(tones, table)

    lab, lab_curves = _lab_lattice()

    def backward(found: Floats) -> bytes:
        nodes = np.rint(found * _FULL)
        nodes[-1, _LAB_NODES // 2, _LAB_NODES // 2] = 0  # white
        held = hold_to_limit(nodes, _FULL, [printer.curves], limit) / _FULL
        return _lut(lab_curves, 1 - held if additive else held, ink_curves)

    relative = separate(lab)
    pleasing = backward(separate(perceptual(lab)))
    miss = np.linalg.norm(printer.relative_lab(printer.amounts(relative)) - lab, axis=-1)
    tags = {
        b"desc": _DESCRIPTION.build(description.encode("ascii", "replace").decode()),
        b"cprt": _TEXT.build("Made with microrip, which claims no copyright in it"),
        b"wtpt": _XYZ.build(list(cie.lab_to_xyz(printer.paper))),
        **dict.fromkeys((b"A2B0", b"A2B1", b"A2B2"), forward),
        b"B2A0": pleasing,
        b"B2A1": backward(relative),
        b"B2A2": pleasing,
        b"gamt": _lut(lab_curves, (miss[..., None] - _OUT_OF_GAMUT) / 100),
    }
    if printer.inks == "K":
        # With Lab as the connection space, a grey curve gives L*.
        lightness = printer.relative_lab(1 - RAMP[:, None])[:, 0] / 100
        tags[b"kTRC"] = _CURVE.build(_words(lightness).tolist())
    return _joined(_SPACES[printer.inks], tags)


def _joined(space: bytes, tags: Mapping[bytes, bytes]) -> bytes:
    """Tags with the same data share one copy."""
    start = 132 + 12 * len(tags)
    body = bytearray()
    places = {}
    for data in dict.fromkeys(tags.values()):
        places[data] = start + len(body)
        body += data + bytes(-len(data) % 4)
    directory = [(tag, places[data], len(data)) for tag, data in tags.items()]
    return _HEADER.build({"size": start + len(body), "space": space, "tags": directory}) + body
