"""The firmware's layouts, on each runtime, against written-out bytes and the virtual engine."""

import json

import numpy as np
import pytest

from microrip.heads import board_files
from microrip_emulator.engine import on_paper
from microrip_firmware.heads import FILE
from microrip_firmware.rom_format import PULSE_CENTRE, PULSE_RIGHT
from tests.support.heads import as_lines, clocked_head, laser_head
from tests.support.runtimes import run_script, runtime_named

SCRIPT = """
import binascii, json, micropython
from microrip_firmware import heads
from microrip_firmware.errors import Fault
from microrip_firmware.shape import Shape
from onboard.virtual_head import FileDriver

def write_all(output, lines):
    lock = getattr(micropython, "heap_lock", None)
    for line in lines:
        lock and locked and lock()
        output.write(line)
        lock and locked and micropython.heap_unlock()

for head, fields, steps, lines, locked in json.load(open("jobs.json")):
    with open(heads.FILE, "w") as file:
        file.write(head)
    shape = Shape(*fields)
    shape.pulse_steps = steps
    try:
        output = heads.open_head(FileDriver).open(shape)
        output.start(*[bytearray(size) for size in output.needs])
        write_all(output, [bytearray(binascii.unhexlify(line)) for line in lines])
        output.finish()
        output.stop()
        print(json.dumps(binascii.hexlify(open("sent.part", "rb").read()).decode()))
    except Fault as fault:
        print(json.dumps(fault.args))
"""


@pytest.fixture(params=["micropython", "checked"])
def lay_out(request):
    """For each (head or its file, shape, lines): the bytes sent, or the fault's name and detail."""
    runtime = runtime_named(request.param)

    def run(*jobs, locked=False):
        listed = [
            (
                head if isinstance(head, str) else board_files(head)[FILE].decode(),
                (shape.output, shape.inks, shape.width, shape.lines, shape.bits),
                shape.pulse_steps,
                [line.hex() for line in lines],
                locked,
            )
            for head, shape, lines in jobs
        ]
        stdout = run_script(runtime, SCRIPT, {"jobs.json": json.dumps(listed).encode()})["stdout"]
        assert b"Traceback" not in stdout, stdout[stdout.index(b"Traceback") :].decode()
        results = [json.loads(line) for line in stdout.splitlines()]
        return [bytes.fromhex(each) if isinstance(each, str) else each for each in results]

    return run


def drawn(*rows):
    return [[int(dot.replace(".", "0"), 16) for dot in row] for row in rows]


def black_head(**keys):
    return clocked_head(**{"inks": "K", "dots": 16, **keys})


STAIRS = as_lines(drawn("111......1", "...1......"), "K")
TWO_INKS = as_lines(np.dstack([drawn("1......."), drawn(".1......"), drawn("..1.....")]), "CMY")
WRITTEN_OUT = [
    (black_head(), STAIRS, "e040 1000"),
    (black_head(layout={"first_bit": "lsb"}), STAIRS, "0702 0800"),
    (black_head(layout={"mirror": True}), STAIRS, "0207 0008"),
    (black_head(dots=24, pins={"active_low": ["data"]}), STAIRS, "1fbfff efffff"),
    (black_head(layout={"odd_delay": 1}), STAIRS, "a000 4040 1000"),
    (black_head(layout={"even_delay": 1}), STAIRS, "4040 b000 0000"),
    (black_head(layout={"nozzle_map": [1, 2, 3, 0]}), STAIRS, "d080 2000"),
    (black_head(layout={"nozzle_map": [-1, 0]}), STAIRS, "54001000 01000000"),
    (clocked_head(dots=8, inks="YKCM"), TWO_INKS, "20008040"),
    (clocked_head(dots=8, layout={"delay": {"M": 1}}), TWO_INKS, "80002000 00400000"),
    (black_head(dots=8, bits=2, layout={"mirror": True}), as_lines([[1, 2, 3]], "K", 2), "0039"),
    (black_head(nozzles=16), as_lines(drawn("1.1", "11."), "K"), "c000 4000 8000"),
    (
        black_head(nozzles=16, dots=3, layout={"odd_delay": 1, "mirror": True}),
        as_lines(drawn("1..", "11."), "K"),
        "0000 0000 c000 4000",
    ),
    (laser_head(), as_lines([[3, 3 | PULSE_RIGHT, 2 | PULSE_CENTRE, 8]], "K", 8, 8), "e00718ff00"),
    (
        laser_head(dots=3, layout={"mirror": True}),
        as_lines([[1, 2 | PULSE_RIGHT]], "K", 8, 4),
        "0c1000",
    ),
]


def test_each_key_changes_the_bytes_as_documented(lay_out):
    sent = lay_out(*[(head, *page) for head, page, _ in WRITTEN_OUT])
    assert [each.hex() for each in sent] == [text.replace(" ", "") for *_, text in WRITTEN_OUT]


def random_job(seed):
    dice = np.random.default_rng(seed)
    inks = str(dice.choice(["K", "CMY", "CMYK"]))
    head_inks = "".join(dice.permutation(list("CMYK" if dice.random() < 0.3 else inks)))
    bits, dots = int(dice.choice([1, 1, 2, 4, 8])), 8 * int(dice.integers(2, 6))
    nozzles = int(dice.choice([0, 16]))
    group = int(dice.choice([8, nozzles or dots, len(head_inks) * (nozzles or dots)]))
    options = {
        "first_bit": "lsb",
        "mirror": True,
        "delay": {ink: int(dice.integers(6)) for ink in head_inks},
        "odd_delay": int(dice.integers(4)),
        "even_delay": int(dice.integers(4)),
        "nozzle_map": dice.permutation([*range(group), *[-1] * dice.choice([0, 8])]).tolist(),
    }
    head = clocked_head(
        **({"nozzles": nozzles} if nozzles else {}),
        dots=dots,
        inks=head_inks,
        bits=bits,
        layout={key: value for key, value in options.items() if dice.random() < 0.4},
        pins={"active_low": ["data"] if dice.random() < 0.3 else []},
        timing={"line_us": 5000},
    )
    size = (dice.integers(1, 40), dice.integers(1, dots + 1), len(inks))
    levels = dice.integers(0, 1 << bits, size)
    return head, levels, *as_lines(levels, inks, bits)


def random_laser_job(seed):
    dice = np.random.default_rng(seed)
    steps = int(dice.integers(1, 64))
    widths = dice.integers(0, steps + 1, (5, dice.integers(1, 33), 1))
    places = dice.choice([0, PULSE_CENTRE, PULSE_RIGHT], widths.shape)
    # A pulse with no room to move is on the left, whatever its code says.
    codes = widths | places * ((widths > 0) & (widths < steps - 1))
    head = laser_head(
        layout={"mirror": seed % 2 == 1},
        pins={"active_low": ["video"] if seed % 3 == 0 else [], "esp32": None},
    )
    return head, codes, *as_lines(codes, "K", 8, steps)


def test_the_engine_undoes_every_layout_and_no_line_allocates(lay_out):
    jobs = [*map(random_job, range(120)), *map(random_laser_job, range(24))]
    results = lay_out(*[(head, shape, lines) for head, _, shape, lines in jobs], locked=True)
    for (head, levels, shape, _), sent in zip(jobs, results, strict=True):
        assert np.array_equal(on_paper(board_files(head)[FILE], shape, sent), levels), head


def test_a_newer_format_is_refused(lay_out):
    assert lay_out(('{"format": 2}', *STAIRS)) == [
        ["bad-head", "the board cannot use its head: it needs newer firmware"]
    ]


def test_a_job_that_the_head_cannot_print_is_refused(lay_out):
    faults = lay_out(
        (black_head(), *TWO_INKS),
        (black_head(), *as_lines([[0] * 17], "K")),
        (black_head(), *as_lines([[0]], "K", 2)),
        (laser_head(), *STAIRS),
        (laser_head(timing={"dot_ns": 100}), *as_lines([[0]], "K", 8, 32)),
    )
    assert faults == [
        ["wrong-head", "the head prints K, but the ROM's inks are CMY"],
        ["wrong-head", "the head has 16 dots, but the page has 17"],
        ["wrong-head", "the head takes 1-bit dots, but the halftone makes 2-bit dots"],
        ["wrong-head", "the head takes laser output, not dots"],
        ["wrong-head", "no board can time the ROM's 32 laser steps in a dot of 100 ns"],
    ]


def test_a_line_that_would_outlast_the_longest_on_time_is_not_sent(lay_out):
    head = laser_head(timing={"max_on_us": 5})  # 20 steps
    joined = [4 | PULSE_RIGHT, 8, 8]
    allowed, refused = lay_out(
        (head, *as_lines([[*joined, 0, *joined, 1 | PULSE_RIGHT]], "K", 8, 8)),
        (head, *as_lines([[0, *joined, 1, 0]], "K", 8, 8)),
    )
    assert allowed.hex() == "0fffff000fffff0100"
    assert refused[0] == "on-too-long"


def test_a_damaged_file_is_refused_or_harmless(lay_out):
    """On the checked runtime, a kernel that strayed would end the script."""
    jobs = []
    layout = {"nozzle_map": [1, 0], "odd_delay": 1}
    for head, page in (
        (black_head(layout=layout), STAIRS),
        (black_head(layout=layout, nozzles=16), STAIRS),
        (laser_head(), as_lines([[8, 8]], "K", 8, 8)),
    ):
        text = board_files(head)[FILE].decode()
        keys = json.loads(text)
        values = [None, -1, 0, 3, 1 << 31, 1.5, "", "ff7f", "KK", [], [[-1, 0]], [[0, 0], [0, 0]]]
        jobs += [(json.dumps(keys | {key: value}), *page) for key in keys for value in values]
        jobs.append((text[:-9], *page))
    faults = [result[0] for result in lay_out(*jobs) if isinstance(result, list)]
    assert set(faults) == {"bad-head", "wrong-head", "on-too-long"}


@pytest.mark.parametrize("change", [{"strobe_ns": 30_001}, {"max_on_us": 19}, {"line_us": 25}])
def test_the_board_itself_refuses_a_strobe_that_is_too_long(lay_out, change):
    keys = json.loads(board_files(black_head())[FILE]) | change
    assert lay_out((json.dumps(keys), *STAIRS)) == [
        ["bad-head", "the board cannot use its head: 'strobe_ns' is out of range"]
    ]
