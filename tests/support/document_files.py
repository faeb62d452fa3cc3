"""Image and document files that Pillow cannot write, and a short way to open them."""

import io
import struct
import zlib

import numpy as np
from PIL import Image

from microrip.documents import Layout, pages_from_bytes


def pages(data, dpi=300, max_dots=2480, **layout):
    return list(pages_from_bytes("file", data, Layout(dpi, max_dots, **layout)))


def page(data, **layout):
    (only,) = pages(data, **layout)
    return only


def saved(image, kind="PNG", **options):
    if not isinstance(image, Image.Image):
        image = Image.fromarray(np.asarray(image, np.uint8))
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def noise(*shape):
    return np.random.default_rng(0).integers(0, 256, shape, np.uint8)


def png(colour_type, depth, pixels, size=None, **chunks):
    """One line of pixels, each a tuple of samples."""
    bits = "".join(f"{sample:0{depth}b}" for pixel in pixels for sample in pixel)
    line = bytes(int(bits[at : at + 8].ljust(8, "0"), 2) for at in range(0, len(bits), 8))
    header = struct.pack(">IIBB3x", *(size or (len(pixels), 1)), depth, colour_type)
    chunks = {"IHDR": header, **chunks, "IDAT": zlib.compress(b"\0" + line), "IEND": b""}
    data = b"\x89PNG\r\n\x1a\n"
    for name, body in chunks.items():
        tagged = name.encode() + body
        data += len(body).to_bytes(4) + tagged + zlib.crc32(tagged).to_bytes(4)
    return data


def pdf(*sheets, trailer=""):
    """Each sheet is (entries of its dictionary, drawing commands)."""
    kids = " ".join(f"{3 + 2 * n} 0 R" for n in range(len(sheets)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(sheets)}/Kids[{kids}]>>"]
    for entries, drawing in sheets:
        objects.append(f"<</Type/Page/Parent 2 0 R{entries}/Contents {len(objects) + 2} 0 R>>")
        objects.append(f"<</Length {len(drawing)}>>stream\n{drawing}\nendstream")
    text, table = "%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    end = f"trailer<</Root 1 0 R/Size {len(objects) + 1}{trailer}>>\nstartxref\n{len(text)}\n%%EOF"
    return (text + table + end).encode()


def raster_header(width, height, space, depth, channels, dpi=(300, 300), endian=">"):
    header = bytearray(1796)
    bits = depth * channels
    struct.pack_into(endian + "2I", header, 276, *dpi)
    struct.pack_into(endian + "2I", header, 372, width, height)
    struct.pack_into(endian + "5I", header, 384, depth, bits, -(-width * bits // 8), 0, space)
    struct.pack_into(endian + "I", header, 420, channels)
    return bytes(header)
