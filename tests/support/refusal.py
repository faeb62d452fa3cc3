"""A job that is too wide for a board's memory."""

import re

import pytest

from microrip.link.errors import LinkError
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from tests.support.samples import default_rom, photograph


def assert_refused_before_first_line(device, width, least_free):
    sent = []
    page = whole_page(photograph(width, 2))
    with pytest.raises(LinkError, match="out-of-memory") as refusal:
        print_page(device, page, default_rom(), Options(), progress=sent.append)
    needed, free = map(int, re.findall(r"\d+", refusal.value.detail))
    assert needed > free > least_free
    assert not sent
