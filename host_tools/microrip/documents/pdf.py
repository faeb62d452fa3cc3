"""PDF, drawn by PDFium at the size and resolution of the print."""

import threading
from collections.abc import Iterator
from contextlib import closing

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from microrip.documents.page import Layout, Page, Pixels
from microrip.documents.ranges import chosen_pages
from microrip.documents.sizing import printed_size
from microrip.errors import UserError

_POINTS_PER_INCH = (72, 72)
_FLAGS = pdfium_c.FPDF_ANNOT | pdfium_c.FPDF_PRINTING | pdfium_c.FPDF_REVERSE_BYTE_ORDER
_LOCK = threading.RLock()  # PDFium allows one call at a time, across all documents


def pdf_pages(data: bytes, layout: Layout) -> Iterator[Page]:
    with _LOCK:
        document = _open(data)
        count = len(document)
    try:
        for number in chosen_pages(layout.pages, count):
            with _LOCK:
                page = _page(document, number, layout)
            yield page
    finally:
        with _LOCK:
            document.close()


def _open(data: bytes) -> pdfium.PdfDocument:
    try:
        document = pdfium.PdfDocument(data)
        document.init_forms()
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium_c.FPDF_ERR_PASSWORD, pdfium_c.FPDF_ERR_SECURITY):
            raise UserError("the PDF needs a password; save a copy without one") from error
        raise UserError("the PDF is damaged, cut short or has no pages") from error
    return document


def _page(document: pdfium.PdfDocument, number: int, layout: Layout) -> Page:
    try:
        with closing(document[number - 1]) as page:
            width, height = page.get_size()
            size = printed_size(width, height, _POINTS_PER_INCH, layout)
            enlarge = layout.enlarge or 1
            pixels = _draw(page, *size.sent(enlarge))
    except pdfium.PdfiumError as error:
        raise UserError(f"page {number} is damaged") from error
    return Page(pixels, enlarge, size.dots, size.lines, number, size.warnings)


def _draw(page: pdfium.PdfPage, width: int, height: int) -> Pixels:
    """`PdfPage.render` rounds sizes up, which would stretch a scan that fits by one pixel."""
    with closing(pdfium.PdfBitmap.new_native(width, height, pdfium_c.FPDFBitmap_BGR)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        placing = (bitmap, page, 0, 0, width, height, 0, _FLAGS)
        pdfium_c.FPDF_RenderPageBitmap(*placing)
        if page.formenv:
            pdfium_c.FPDF_FFLDraw(page.formenv, *placing)
        return np.array(bitmap.to_numpy())
