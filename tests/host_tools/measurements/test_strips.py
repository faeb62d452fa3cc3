"""A strip that was read backwards is named, and nothing else is taken for one."""

import numpy as np
import pytest

from microrip.errors import UserError
from microrip.files import shipped
from microrip.measurements import read_measurements
from tests.support.measurement_files import FIELDS, read, sheet

NAMES = np.array([f"{strip}{n}" for strip in "ABCDEFGHIJ" for n in range(1, 16)])
RANDOM_ORDER = np.random.default_rng(1).permutation(len(NAMES))


@pytest.fixture
def rows():
    """Ten strips of fifteen patches from an offset press, read with some noise."""
    press = read_measurements([shipped("measurements/FOGRA39L.ti3")])
    draw = np.random.default_rng(0)
    chosen = draw.choice(len(press.names), len(NAMES), replace=False)
    lab = press.lab[chosen] + draw.normal(0, 0.5, (len(NAMES), 3))
    return np.column_stack([NAMES, 100 * press.device[chosen], lab])


@pytest.mark.parametrize("order", [slice(None), RANDOM_ORDER], ids=["as read", "by sample"])
@pytest.mark.parametrize(
    ("strip", "ends"),
    [(slice(0, 15), "A1 to A15"), (slice(45, 60), "D1 to D15"), (slice(6, None, 15), "A7 to J7")],
)
def test_a_reversed_strip_is_named(rows, strip, ends, order):
    rows[strip, 5:] = rows[strip, 5:][::-1].copy()
    with pytest.raises(UserError, match=f"f1: .* {ends} .* backwards"):
        read(sheet(FIELDS, rows[order]))


def test_sound_swapped_or_shuffled_readings_are_left_to_the_model(rows):
    swapped = np.arange(len(NAMES))
    swapped[[20, 21]] = 21, 20
    for order in (slice(None), swapped, RANDOM_ORDER):
        assert read(sheet(FIELDS, np.hstack([rows[:, :5], rows[order, 5:]]))).names == tuple(NAMES)
