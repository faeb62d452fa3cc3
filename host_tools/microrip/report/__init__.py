"""What a build achieved, as data and as a page."""

from microrip.report.page import report_html

__all__ = ["report_html"]
