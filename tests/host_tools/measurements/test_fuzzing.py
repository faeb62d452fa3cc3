"""Damaged measurement files give sound values or a UserError. MICRORIP_FUZZ sets the rounds."""

import os
import random
import re

import numpy as np
import pytest

from microrip.errors import UserError
from tests.support.measurement_files import (
    FIELDS,
    ROWS,
    cgats,
    cxf,
    cxf_file,
    cxf_inks,
    cxf_object,
    only,
    profile,
    read,
    sheet,
    text_tag,
)

ROUNDS = int(os.environ.get("MICRORIP_FUZZ", 500))
BANDS = range(400, 701, 30)
SPECTRUM = f'<cc:ReflectanceSpectrum StartWL="400">{"0.5 " * 31}</cc:ReflectanceSpectrum>'
SEEDS = {
    "CGATS": cgats(keywords='TOTAL_INK_LIMIT "300"\nILLUMINANT D50').encode(),
    "CGATS with spaces": cgats(delimiter=" ").encode(),
    "two tables": (cgats(*only(0, 1, 2, 3, 4)) + cgats(*only(0, 5, 6, 7))).encode(),
    "spectra": cgats([*FIELDS[:5], *BANDS], [row[:5] + [0.5] * 11 for row in ROWS]).encode(),
    "band pairs": cgats(
        ["K", *["SPECTRAL_NM", "SPECTRAL_PCT"] * 11], [[9, *(v for nm in BANDS for v in (nm, 50))]]
    ).encode(),
    "CSV": sheet(["Name", *"RGBXYZ", "D_VIS"], [[*row[:5], 9, 9, 1] for row in ROWS]).encode(),
    "UTF-16": sheet(delimiter=";").encode("utf-16"),
    "CxF": cxf(("M0", "M1")).encode(),
    "CxF spectra": cxf_file([cxf_object("x", "y", cxf_inks([9] * 4), SPECTRUM)]).encode(),
    "profile": profile({b"targ": text_tag(cgats())}),
}
SPLINTERS = [
    *(bytes([byte]) for byte in b'\n\r\t ,;"#%-.0<>&\0\xff'),
    *b"1e99 -1e99 1e-99 nan 255 BEGIN_DATA END_DATA BEGIN_DATA_FORMAT END_DATA_FORMAT".split(),
    *b"CTI1 CAL B Y 400 SPECTRAL_NM SPECTRAL_DEC Observer MeasurementMode M2 \xc2\x85".split(),
]


def mutated(data, draw):
    pieces = re.findall(rb"[\w.-]+|.", data, re.DOTALL) if draw.random() < 0.7 else None
    pieces = pieces or data.splitlines(keepends=True)
    for _ in range(draw.choice([1, 1, 2, 3, 8])):
        at = draw.randrange(len(pieces) + 1)
        new = draw.choice(
            [b"", draw.choice(SPLINTERS), draw.choice(pieces or [b""]), draw.randbytes(1)]
        )
        pieces[at : at + draw.choice([0, 1, 1, 1, 5])] = [new]
    return b"".join(pieces)


def attempt(data):
    try:
        return read(data)
    except UserError as error:
        assert str(error).startswith("f1") and str(error).isprintable(), data
        return None


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_damage_never_crashes(seed):
    assert attempt(SEEDS[seed])
    draw = random.Random(seed)
    for _ in range(ROUNDS):
        data = mutated(SEEDS[seed], draw)
        if found := attempt(data):
            assert found.device.shape == (len(found.names), len(found.inks)), data
            assert 0 <= found.device.min() <= found.device.max() <= 1, data
            readings = found.densities if found.lab is None else found.lab
            assert len(readings) == len(found.names) and np.isfinite(readings).all(), data
            assert "".join([*found.names, *found.warnings]).isprintable(), data


@pytest.mark.parametrize("delimiter", "\t ,;")
@pytest.mark.parametrize("write", [cgats, sheet])
def test_no_stray_character_drops_a_row_silently(write, delimiter):
    text = re.sub("NUMBER_OF_SETS.*", "", write(delimiter=delimiter))
    for at in range(text.index("A1") + 1, text.index("B2")):
        for stray in ("", *'\n\t ,;"#x'):
            damaged = text[:at] + stray + text[at + 1 :]
            commented_out = re.search(r"(?m)^#", damaged)
            if not commented_out and (found := attempt(damaged)):
                assert len(found.names) == len(ROWS) or found.warnings, damaged
