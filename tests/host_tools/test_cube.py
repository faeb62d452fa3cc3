"""`.cube` looks."""

import numpy as np
import pytest

from microrip.cube import cube_text, parse_cube
from microrip.errors import UserError

CORNERS = "".join(f"{r} {g} {b}\n" for b in (0, 1) for g in (0, 1) for r in (0, 1))
IDENTITY = 'TITLE "Grün #2"\n# a remark\nLUT_3D_SIZE 2\n\n' + CORNERS
COLOUR = [0.2, 0.5, 0.9]


def look(text, colour=COLOUR):
    return parse_cube("look", text if isinstance(text, bytes) else text.encode()).apply(colour)


@pytest.mark.parametrize(
    "text",
    [
        IDENTITY,
        IDENTITY.encode("utf-16"),
        IDENTITY.replace("\n", "\r").encode("latin-1"),
        IDENTITY.replace("1", "1,0").replace(" ", "\t").lower(),
    ],
)
def test_red_changes_fastest_however_it_is_saved(text):
    np.testing.assert_allclose(look(text), COLOUR)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("DOMAIN_MIN 0 -1 0\nDOMAIN_MAX 2 1 0.5\n" + IDENTITY, [0.1, 0.75, 1]),
        ("LUT_3D_INPUT_RANGE 0 4\n" + IDENTITY, [0.05, 0.125, 0.225]),
        ("LUT_1D_SIZE 3\n0 1 -1\n0.1 0.8 0\n1 0 3\n", [0.04, 0.8, 1]),
        (
            "LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE -1 1\nLUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 4\n"
            f"0 0 4\n4 2 0\n{CORNERS}",
            [0.6, 0.375, 0.05],
        ),
        ("LUT_IN_VIDEO_RANGE\n" + IDENTITY, (64 + 876 * np.array(COLOUR)) / 1023),
        ("LUT_IN_VIDEO_RANGE\nLUT_OUT_VIDEO_RANGE\n" + IDENTITY, COLOUR),
    ],
    ids=["domain", "range", "curves, clipped", "shaper", "video in", "video both"],
)
def test_domains_and_shapers(text, expected):
    np.testing.assert_allclose(look(text), expected)


def test_greys_depend_only_on_the_diagonal():
    table = np.random.default_rng(0).random((2, 2, 2, 3))
    table[0, 0, 0], table[1, 1, 1] = 0, 1
    np.testing.assert_allclose(look(cube_text(table, "x"), [0.3] * 3), 0.3)


def test_a_written_table_reads_back():
    table = np.random.default_rng(0).random((3, 3, 3, 3))
    nodes = np.moveaxis(np.indices((3, 3, 3)), 0, -1) / 2
    np.testing.assert_allclose(look(cube_text(table, 'a "b"\nc'), nodes), table, atol=1e-6)


FAULTS = {
    "7 rows of values, but its size needs 8": IDENTITY[:-6],
    'line 6: "nan" is not a number': IDENTITY.replace("1 0 0", "nan 0 0"),
    "line 6: expected 3": IDENTITY.replace("1 0 0", "1 0"),
    "from 2 to 129": "LUT_3D_SIZE 4000\n",
    "given twice": "LUT_3D_SIZE 3\n" + IDENTITY,
    "range is empty": "DOMAIN_MIN 1 0 0\n" + IDENTITY,
    'line 1: "GAMMA" is not a keyword': "GAMMA 2\n" + IDENTITY,
    "no LUT_3D_SIZE": CORNERS,
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named(message):
    with pytest.raises(UserError, match=f"^look.*{message}"):
        look(FAULTS[message])
