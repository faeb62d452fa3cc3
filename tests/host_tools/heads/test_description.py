import json
from pathlib import Path

import pytest

from microrip.errors import UserError
from microrip.heads import board_files, load_head, parse_head, shipped_heads
from tests.support.heads import clocked_head, laser_head

FROZEN = Path(__file__).with_name("format_1.toml")


def test_the_first_format_still_means_the_same():
    (board_file,) = board_files(load_head(FROZEN)).values()
    assert json.loads(board_file) == {
        "format": 1,
        "name": "Three colours, 84 nozzles",
        "driver": "clocked",
        "dots": 600,
        "dpi": 600,
        "inks": "YMC",
        "bits": 2,
        "nozzles": 84,
        "mirror": True,
        "lsb_first": True,
        "delays": [[1, 96], [17, 112], [33, 128]],
        "places": "010003000000",
        "group_places": 4,
        "engine": {"delays": [[1, 95], [17, 111], [33, 127]]},
        "pacing": "pin",
        "line_us": 200,
        "when_late": "stop",
        "timeout_ms": 3000,
        "clock_hz": 8_000_000,
        "strobe_ns": 1800,
        "max_on_us": 2,
        "active_low": ["data", "sync"],
        "pins": {
            "rp2": {"data": 10, "clock": 11, "latch": 12, "strobe": 13, "sync": 14, "ready": 15}
        },
    }


def test_shipped_heads_are_found_by_name_and_match_their_engines():
    assert list(shipped_heads()) == ["cmyk-line", "laser", "scanning-inkjet", "thermal"]
    for name in shipped_heads():
        head = load_head(name)
        assert head.name == name
        assert head.engine_layout.model_dump() == head.layout.model_dump()


def test_an_unknown_name_lists_the_shipped_heads():
    with pytest.raises(UserError, match=r"^termal: no such file.*scanning-inkjet, thermal$"):
        load_head("termal")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_from_windows_are_read(encoding):
    text = "# 2 \N{MICRO SIGN}s\n" + FROZEN.read_text()
    assert parse_head("a.toml", text.replace("\n", "\r\n").encode(encoding)) == load_head(FROZEN)


@pytest.mark.parametrize(
    ("make", "changes", "message"),
    [
        (clocked_head, {"format": 2, "jets": 1}, "format: 2 needs a newer microrip"),
        (clocked_head, {"bits": 3}, "bits: must be 1, 2, 4 or 8"),
        (clocked_head, {"mirror": True}, "mirror: unknown key; did you mean layout.mirror?"),
        (
            clocked_head,
            {"timing": {"strobe": 1}},
            "timing.strobe: unknown key; did you mean strobe_us?",
        ),
        (clocked_head, {"timing": {"max_on_us": None}}, "timing.max_on_us: is missing"),
        (clocked_head, {"timing": {"clock_hz": None}}, "timing.clock_hz: is missing"),
        (
            clocked_head,
            {"timing": {"strobe_us": 30.1}},
            "timing.strobe_us: is longer than max_on_us",
        ),
        (clocked_head, {"timing": {"line_us": 39}}, "timing.line_us: must be at least 40"),
        (
            clocked_head,
            {"timing": {"dot_ns": 100}},
            "timing.dot_ns: a clocked head has no such key",
        ),
        (clocked_head, {"inks": "CMC"}, "inks: must be some of the letters"),
        (clocked_head, {"dots": 30}, "dots: must be a multiple of 8"),
        (clocked_head, {"nozzles": 5}, "layout.nozzle_map: the head takes 20 bits"),
        (
            clocked_head,
            {"layout": {"delay": {"c": 1}}},
            "layout.delay.c: unknown key; did you mean C?",
        ),
        (clocked_head, {"layout": {"odd_delay": -1}}, "layout.odd_delay: must be greater than"),
        (
            clocked_head,
            {"inks": "K", "layout": {"delay": {"C": 1}}},
            "layout.delay.C: the head's inks are K",
        ),
        (
            clocked_head,
            {"layout": {"nozzle_map": [1, 2]}},
            "layout.nozzle_map: must list each nozzle once",
        ),
        (
            clocked_head,
            {"layout": {"nozzle_map": []}},
            "layout.nozzle_map: must list each nozzle once",
        ),
        (
            clocked_head,
            {"layout": {"nozzle_map": [0, 2, 1]}},
            "layout.nozzle_map: its 3 nozzles do not divide",
        ),
        (
            clocked_head,
            {"engine": {"nozzle_map": [0, -1]}},
            "engine.nozzle_map: must have as many gaps",
        ),
        (clocked_head, {"pins": {"rp2": {"data": 2}}}, "pins.rp2.clock: is missing"),
        (
            clocked_head,
            {"pins": {"rp2": {"data": 2, "clock": 2}}},
            "pins.rp2.clock: GPIO 2 is already data",
        ),
        (
            clocked_head,
            {"pins": {"esp32": {"data": 6}}},
            "pins.esp32.data: GPIO 6 is absent or in use",
        ),
        (
            clocked_head,
            {"pins": {"esp32": {"data": 34}}},
            "pins.esp32.data: GPIO 34 is an input only",
        ),
        (
            clocked_head,
            {"pins": {"active_low": ["strobe"]}},
            "pins.active_low: an ESP32 holds strobe low",
        ),
        (
            laser_head,
            {"pins": {"active_low": ["latch"]}},
            "pins.active_low: a laser head has no latch",
        ),
        (
            laser_head,
            {"layout": {"odd_delay": 1}},
            "layout.odd_delay: a laser head has no such key",
        ),
        (laser_head, {"inks": "CM"}, "inks: a laser has one beam"),
        (
            laser_head,
            {"timing": {"pacing": "timer"}},
            "timing.pacing: a laser is paced by its sync pin",
        ),
        (laser_head, {"timing": {"line_us": 100}}, "timing.line_us: must be at least"),
        (
            laser_head,
            {"timing": {"line_us": 20_000}},
            "timing.timeout_ms: must be longer than line_us",
        ),
    ],
)
def test_a_mistake_is_named_by_file_and_key(make, changes, message):
    with pytest.raises(UserError) as caught:
        make(**changes)
    assert str(caught.value).startswith(f"test.toml: {message}")
    assert "\n" not in str(caught.value)
