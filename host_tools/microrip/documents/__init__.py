"""Images and documents, turned into pages of pixels."""

from microrip.documents.opening import open_pages, pages_from_bytes
from microrip.documents.page import Layout, Page

__all__ = ["Layout", "Page", "open_pages", "pages_from_bytes"]
