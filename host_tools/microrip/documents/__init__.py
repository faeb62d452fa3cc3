"""Images and documents, turned into pages of pixels."""

from microrip.documents.opening import pages_from_bytes, read_document
from microrip.documents.page import Layout, Page

__all__ = ["Layout", "Page", "pages_from_bytes", "read_document"]
