"""Page ranges such as "1-3,5,8-"."""

import re

from microrip.documents.page import MAX_PAGES
from microrip.errors import UserError
from microrip.text import quoted

_RANGE = re.compile(r"([0-9]{1,9})?\s*(?:([-\u2013])\s*([0-9]{1,9})?)?")


def chosen_pages(wanted: str | None, count: int) -> list[int]:
    """Numbers from 1, in the order asked for."""
    if count == 0:
        raise UserError("it has no pages")
    check_page_count(count)
    numbers: list[int] = []
    for piece in ("1-" if wanted is None else wanted).split(","):
        match = _RANGE.fullmatch(piece.strip())
        if not match or not (match[1] or match[3]):
            raise UserError(f"{quoted(wanted or '')} is not a page range such as 1-3,5")
        first = int(match[1] or 1)
        last = int(match[3] or count) if match[2] else first
        for number in (first, last):
            if not 1 <= number <= count:
                has = "only 1 page" if count == 1 else f"pages 1 to {count}"
                raise UserError(f"there is no page {number}: it has {has}")
        if last < first:
            raise UserError(f"the page range {first}-{last} runs backwards")
        numbers += range(first, last + 1)
        check_page_count(len(numbers))
    return numbers


def check_page_count(count: int) -> None:
    if count > MAX_PAGES:
        raise UserError(f"more than the limit of {MAX_PAGES:,} pages")
