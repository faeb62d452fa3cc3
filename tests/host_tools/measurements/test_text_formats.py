"""CGATS and spreadsheets give the same patches however they were saved, or name the fault."""

import codecs
import re

import numpy as np
import pytest

from microrip.errors import UserError
from microrip.measurements import read_measurements
from tests.support.measurement_files import (
    DEVICE,
    FIELDS,
    LAB,
    ROWS,
    assert_is_the_chart,
    cgats,
    read,
    sheet,
)


def each_line(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


def decimal_commas(text):
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text)


SAVINGS = {
    "plain": lambda text: text,
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank rows": lambda text: text.replace("\n", "\n\n\t\t\n"),
    "padded": lambda text: each_line(text, lambda line: line + "\t\t\t"),
    "titles": lambda text: "Proofer, lot 7\nC M Y K chart of 12 May\n\n" + text,
    "decimal commas": decimal_commas,
    "semicolons": lambda text: each_line(
        decimal_commas(text), lambda line: line.replace("\t", ";") + ";;"
    ),
    "commas": lambda text: text.replace("\t", ","),
    "quoted decimal commas": lambda text: re.sub(
        r"(-?\d+)\.(\d+)", r'"\1,\2"', text.replace("\t", ",")
    ),
    "spaces": lambda text: text.replace("\t", "   "),
    "lines in quotes": lambda text: each_line(
        text, lambda line: '"' + line.replace('"', '""') + '";;'
    ),
    "cells in quotes": lambda text: each_line(
        text.replace('"', ""), lambda line: '"' + line.replace("\t", '","') + '"'
    ),
    "true minus signs": lambda text: text.replace("-", "\N{MINUS SIGN}"),
    "exponents": lambda text: text.replace("95.1", "9.51E+01"),
    "lower case": lambda text: re.sub(r"[A-Z]+_[A-Z_]+", lambda word: word[0].lower(), text),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text", [cgats(), sheet(delimiter="\t")], ids=["CGATS", "sheet"])
def test_the_way_of_saving_changes_nothing(text, saving):
    assert_is_the_chart(read(SAVINGS[saving](text)))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("A2\t", '"A2"\t\t'),
        ("A2\t", "# a remark\nA2\t"),
        ("-52.5", "-52.5 # read twice"),
        ("-52.5", "-52.5\t# read twice"),
        ("CMYK_K\t", "CMYK_K\n"),
        ("FORMAT\nSAMPLE_NAME", "FORMAT SAMPLE_NAME"),
        ("LAB_B\n", "LAB_B "),
        ("NUMBER_OF_SETS 5", "NUMBER_OF_FIELDS 51"),
        ("\t100\t0\t0\t0\t", "\t100\t0\n0\t0\t"),
        ("\t100\t0\t0\t0\t", "\t100 0 0  0\t"),
    ],
)
def test_cgats_dialects(old, new):
    assert old in cgats()
    assert_is_the_chart(read(cgats().replace(old, new)))


def test_a_wrong_count_is_reported_and_every_row_read():
    measurements = read(cgats().replace("SETS 5", "SETS 3"))
    assert_is_the_chart(measurements, warnings=1)
    assert "says 3, but there are 5" in measurements.warnings[0]


@pytest.mark.parametrize(
    ("cell", "name"),
    [('"Grey 50"', "Grey 50"), ("Grey 50", "Grey 50"), ("#12", "#12"), ("", "line 9")],
)
def test_odd_patch_names_keep_their_row(cell, name):
    measurements = read(cgats().replace("A1", cell))
    assert measurements.names[0] == name
    np.testing.assert_allclose(measurements.lab, LAB)


@pytest.mark.parametrize(
    "header",
    [
        "Name,C,M,Y,K,L*,a*,b*",
        "name,c,m,y,k,l,a,b",
        "Patch,Cyan (%),Magenta (%),Yellow (%),Black (%),CIE L*,CIE a*,CIE b*",
        "Sample Name,C %,M %,Y %,K %,L*(D50),a*(D50),b*(D50)",
    ],
)
def test_column_spellings(header):
    assert_is_the_chart(read(sheet(header.split(","))))


@pytest.mark.parametrize("fields", [FIELDS, ["Name", *"CMYKLab"]])
def test_columns_in_any_order(fields):
    for seed in range(20):
        order = np.random.default_rng(seed).permutation(8)
        assert_is_the_chart(read(sheet(np.array(fields)[order], np.array(ROWS)[:, order])))


@pytest.mark.parametrize("header", ["RGBLab", "RGBLAB", "labrgb", "bRLGaB", "LRGBAb", "RLABGB"])
def test_blue_is_told_from_b_star(header):
    values = {"R": 255, "G": 51, "L": 60, "A": 70}
    star = header.index("b") if "B" in header and "b" in header else header.upper().index("A") + 1
    row = [values.get(c, 30 if i == star else 102) for i, c in enumerate(header.upper())]
    measurements = read(sheet(header, [row]))
    assert measurements.device.tolist() == [[1, 0.2, 0.4]]
    assert measurements.lab.tolist() == [[60, 70, 30]]


def test_an_app_export_with_a_preamble_and_derived_columns():
    fields = ["Name", "Note", *"CMYKLab", "L", "c", "h", "sRGB R", "Observer", "Remark"]
    rows = [[row[0], '"two\nlines"', *row[1:], row[5], 7, 200, 240, 2] for row in ROWS]
    assert_is_the_chart(read("sep=;\nDate;Thu Aug 07,User;x\n\n" + sheet(fields, rows, ";")))


@pytest.mark.parametrize("row", ["Measured by night shift", "Average,24,8,20,8,76,-4,-5", "B3,,,,"])
def test_a_row_that_is_no_patch_is_reported(row):
    measurements = read(sheet() + row)
    assert_is_the_chart(measurements, warnings=1)
    assert "f1, line 7: skipped" in measurements.warnings[0]


@pytest.mark.parametrize("write", [cgats, sheet])
def test_several_tables_add_up(write):
    assert_is_the_chart(read(write(rows=ROWS[:2]) + "\n" + write(rows=ROWS[2:])))


def test_argylls_calibration_table_is_no_chart():
    curves = cgats(["CMYK_I", *FIELDS[1:5]], [[0] * 5, [1] * 5], kind="CAL")
    measurements = read(cgats(kind="CTI3", keywords='TOTAL_INK_LIMIT "280.0"') + curves)
    assert_is_the_chart(measurements, warnings=1)
    assert measurements.ink_limit == 280


FAULTS = [
    (cgats().replace("56.3", "n/a"), 'line 10: LAB_L "n/a" is not a number'),
    (cgats().replace("56.3", "NaN"), 'line 10: LAB_L "NaN" is not a number'),
    (cgats().replace("56.3", ""), "line 10: LAB_L is empty"),
    (cgats().replace("56.3", "563"), 'line 10: LAB_L "563" is outside'),
    (cgats().replace("56.3\t", ""), "line 10: 7 values, but there are 8"),
    (cgats().replace("A2\t100", "Cyan 100"), "line 10: 7 values, but there are 8"),
    (cgats().replace("56.3", "56\t3"), "line 10: 9 values"),
    (cgats()[:-12], "line 8: BEGIN_DATA has no END_DATA"),
    (cgats()[:70], "no END_DATA_FORMAT"),
    (cgats() + "B3 0 0 0 100 16 0 0\n", "line 15: a row of values after END_DATA"),
    (cgats().replace("LAB_A", "LAB_Q"), "lack a column for a*"),
    (cgats().replace("CMYK_K", "CMYK-X"), "lack a column for K"),
    (cgats(rows=[]), "has no rows"),
    (sheet().replace("56.3", "56,3"), "line 3: 9 values"),
    (sheet().replace("56.3,", ""), "line 3: 7 values"),
    (sheet().replace("56.3", "#DIV/0!"), 'line 3: LAB_L "#DIV/0!" is not a number'),
    (sheet().replace("56.3", "\x1b[2J"), 'LAB_L " [2J" is not a number'),
    (sheet().replace("A2", '"A2'), "line 3: a quote is not closed"),
    (sheet("BRLGBA", [[1, 2, 3, 4, 5, 6]]), "could both be"),
    (sheet([*FIELDS, "L*"], [[*row, 50] for row in ROWS]), "could both be L*"),
    ("Dear printer,\nplease print.\n", "not a measurement file"),
    ("", "the file is empty"),
    (b"PK\x03\x04\0\0", "save the sheet as CSV"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    (sheet(rows=ROWS * 10_001), "limit of 50,000 patches"),
    (sheet([*FIELDS, *["x"] * 2000]), "limit of 2,000 columns"),
    (sheet() * 101, "limit of 100 tables"),
    ("x" * 100_001, "limit of 100,000 characters"),
    ("x\n" * 250_001, "limit of 250,000 lines"),
]


@pytest.mark.parametrize(("content", "message"), FAULTS, ids=[message for _, message in FAULTS])
def test_faults_are_named(content, message):
    with pytest.raises(UserError, match="^f1.*" + re.escape(message)):
        read(content)


def test_files_on_disk(tmp_path):
    path = tmp_path / "chart.txt"
    path.write_text(sheet())
    np.testing.assert_allclose(read_measurements([path]).device, DEVICE)
    with path.open("wb") as file:
        file.truncate(65 << 20)
    with pytest.raises(UserError, match=r"chart\.txt: larger than the limit"):
        read_measurements([path])
