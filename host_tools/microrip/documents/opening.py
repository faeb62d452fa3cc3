"""From a file to its pages. The content tells the format, whatever the name."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from microrip.documents.images import image_pages
from microrip.documents.page import Layout, Page
from microrip.documents.raster import SYNC_WORDS, raster_pages
from microrip.errors import UserError
from microrip.files import read_bytes

MAX_FILE_BYTES = 1 << 30
_PDF_HEADER_WITHIN = 1024  # bytes; print systems may put their own lines first


def read_document(source: str) -> tuple[str, bytes]:
    """Its name in messages, and its bytes. `-` is standard input."""
    if source == "-":
        return "standard input", sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    return source, read_bytes(Path(source), MAX_FILE_BYTES)


def pages_from_bytes(name: str, data: bytes, layout: Layout) -> Iterator[Page]:
    """One page at a time. Errors and the pages' warnings start with `name`."""
    try:
        for page in _pages(data, layout):
            yield replace(page, warnings=tuple(f"{name}: {text}" for text in page.warnings))
    except UserError as error:
        raise UserError(f"{name}: {error}") from error
    except MemoryError as error:
        raise UserError(f"{name}: too large for this computer's memory") from error


def _pages(data: bytes, layout: Layout) -> Iterator[Page]:
    if not data:
        raise UserError("it is empty")
    if len(data) > MAX_FILE_BYTES:
        raise UserError(f"larger than the limit of {MAX_FILE_BYTES:,} bytes")
    if data[:4] in SYNC_WORDS:
        return raster_pages(data, layout)
    before, header, _ = data[:_PDF_HEADER_WITHIN].partition(b"%PDF-")
    if header and b"\0" not in before:  # an image may mention one in its metadata
        from microrip.documents.pdf import pdf_pages

        return pdf_pages(data, layout)
    return image_pages(data, layout)
