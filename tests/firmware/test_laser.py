"""Pulse-width codes, as the firmware makes them."""

import numpy as np
import pytest

from microrip.device_tables import laser_table
from microrip.errors import UserError
from microrip.printing import Options, print_page
from microrip.printing.pages import whole_page
from microrip_firmware.rom_format import PULSE_CENTRE, PULSE_LEFT, PULSE_RIGHT, PULSE_WIDTH_MASK
from tests.support.samples import plain_rom


def pulses(device, amounts, **diode):
    """Widths and places."""
    rom = plain_rom(inks="K", laser=laser_table(**diode))
    page = whole_page(np.asarray(amounts, np.uint8))
    codes = print_page(device, page, rom, Options(output="laser", raw=True)).levels[..., 0]
    return codes & PULSE_WIDTH_MASK, codes - (codes & PULSE_WIDTH_MASK)


@pytest.mark.parametrize("response", [1, 1.8, 0.7])
def test_light_follows_the_amount_through_threshold_and_response(emulator, response):
    amounts = np.arange(256)
    tints = np.tile(amounts.repeat(4), (4, 1))
    widths, _ = pulses(emulator, tints, steps=40, threshold=0.2, min_pulse=0.25, response=response)
    ink = np.clip((widths / 40 - 0.2) / 0.8, 0, 1) ** response
    assert ink.reshape(4, 256, 4).mean((0, 2)) == pytest.approx(amounts / 255, abs=0.008)
    assert widths[widths > 0].min() >= 10
    assert not widths[:, :4].any()
    assert (widths[:, -4:] == 40).all()


def test_pulses_in_a_tint_join_in_pairs(device):
    _, places = pulses(device, [[128] * 8])
    assert places[0].tolist() == [PULSE_RIGHT, PULSE_LEFT] * 4


@pytest.mark.parametrize("indent", [0, 1])
def test_edge_pulses_join_the_stroke_and_a_lone_one_is_centred(device, indent):
    _, places = pulses(device, [[0] * indent + [0, 100, 255, 100, 0, 0, 100, 0]])
    assert places[0, indent:][[1, 3, 6]].tolist() == [PULSE_RIGHT, PULSE_LEFT, PULSE_CENTRE]


def test_falling_response_is_refused():
    with pytest.raises(UserError, match="must not fall"):
        laser_table(response=[[0.3, 0.6], [0.6, 0.4]])
