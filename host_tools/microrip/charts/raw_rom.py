"""A ROM to print a chart with, before there are measurements to build one from."""

from collections.abc import Sequence
from typing import Any

from microrip.building import build, make_recipe
from microrip.rom import Rom


def raw_rom(inks: str, halftones: Sequence[str]) -> Rom:
    """A raw print takes only the inks and the halftone from its ROM."""
    keys: dict[str, Any] = {"printer": {"inks": inks}, "separation": {"method": "operator"}}
    if halftones:
        keys["halftones"] = halftones
    return build(make_recipe(keys), draft=True).rom
