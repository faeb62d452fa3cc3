"""Device values in one file and readings in another."""

import numpy as np
import pytest

from microrip.errors import UserError
from tests.support.measurement_files import (
    DEVICE,
    FIELDS,
    ROWS,
    assert_is_the_chart,
    cgats,
    only,
    read,
    sheet,
)

CHART_FIELDS, CHART = only(0, 1, 2, 3, 4)
READING_FIELDS, READINGS = only(0, 5, 6, 7)
CHART_FILE, READINGS_FILE = cgats(CHART_FIELDS, CHART[::-1]), sheet(READING_FIELDS, READINGS)


def test_by_name_in_either_order():
    assert_is_the_chart(read(CHART_FILE, READINGS_FILE))
    assert_is_the_chart(read(READINGS_FILE, CHART_FILE))


def test_names_may_differ_in_case_and_leading_zeros():
    chart = [[f"{name[0].lower()}0{name[1]}", *inks] for name, *inks in CHART]
    assert_is_the_chart(read(sheet(CHART_FIELDS, chart), READINGS_FILE))


def test_names_outrank_ids_that_only_count_rows():
    chart = [[n, *row] for n, row in enumerate(CHART[::-1], 1)]
    readings = [[n, *row] for n, row in enumerate(READINGS, 1)]
    files = cgats(["SAMPLE_ID", *CHART_FIELDS], chart), sheet(["ID", *READING_FIELDS], readings)
    assert_is_the_chart(read(*files))


def test_ids_serve_where_names_repeat_on_each_page():
    chart = [[n, "A1", *row[1:]] for n, row in enumerate(CHART, 1)][::-1]
    readings = [[n, "A1", *row[1:]] for n, row in enumerate(READINGS, 1)]
    joined = read(sheet(["ID", *CHART_FIELDS], chart), sheet(["ID", *READING_FIELDS], readings))
    np.testing.assert_allclose(joined.device, DEVICE)


def test_an_argyll_chart_gives_neither_its_guesses_nor_its_padding():
    rows = [[n, *row[:5], 1, 1, 1] for n, row in enumerate(ROWS, 1)] + [[0, "B3", *[0] * 7]]
    fields = ["SAMPLE_ID", "SAMPLE_LOC", *FIELDS[1:5], "XYZ_X", "XYZ_Y", "XYZ_Z"]
    assert_is_the_chart(read(cgats(fields, rows, kind="CTI2"), READINGS_FILE))


def test_pages_of_readings_add_up():
    pages = sheet(READING_FIELDS, READINGS[:3]), sheet(READING_FIELDS, READINGS[3:])
    assert_is_the_chart(read(CHART_FILE, *pages))


def test_rows_without_a_partner_are_named():
    joined = read(CHART_FILE, READINGS_FILE.replace("A3", "Z9"))
    np.testing.assert_allclose(joined.device, DEVICE[[0, 1, 3, 4]])
    assert joined.warnings[0].startswith("f2: left out Z9")
    assert joined.warnings[1] == "f1: no readings for A3"


def test_without_names_the_order_counts_and_that_is_said():
    joined = read(sheet(*only(1, 2, 3, 4)), READINGS_FILE)
    assert_is_the_chart(joined, warnings=1)
    assert "by row" in joined.warnings[0]


def test_mixed_conditions_get_a_warning():
    files = (cgats(keywords=f'MEASUREMENT_CONDITION "{mode}"') for mode in ("M0", "M2"))
    assert read(*files).warnings == ("f1 and f2: mixes readings for M0 and M2",)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ((CHART_FILE, sheet(READING_FIELDS, [["Z1", 50, 0, 0]])), r"f2: its sample names \(Z1\)"),
        ((sheet(*only(1, 2, 3, 4)), sheet(READING_FIELDS, READINGS[:2])), "do not pick out"),
        ((cgats(), sheet("RGBLab", [[9] * 6])), "the inks differ: CMYK and RGB"),
        ((cgats(), sheet([*"CMYK", "D_VIS"], [[1] * 5])), "different kinds of readings"),
    ],
)
def test_files_that_do_not_belong_together(files, message):
    with pytest.raises(UserError, match=message):
        read(*files)
