"""A head's pins on this chip. Making them switches them off."""

import sys

from machine import Pin

from ..errors import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_OUTPUTS = ("strobe", "data", "ready", "latch", "clock")  # those that carry power come first


def _chip() -> str:
    if sys.platform != "esp32":
        return sys.platform
    # Such as "Generic ESP32S3 module with ESP32-S3", or "... with ESP32-PICO-D4"
    model = getattr(sys.implementation, "_machine", "").split()[-1].replace("-", "").lower()
    return model[:7] if model[5:6] in "schp" and model[6:7].isdigit() else "esp32"


class Pins:
    """A laser's video is called `data` here, and its step `latch`."""

    def __init__(self, keys: Any) -> None:
        self.chip = _chip()
        numbers = keys["pins"].get(self.chip)
        if not numbers:
            raise Fault("bad-head", f"the description has no [pins.{self.chip}]")
        self._active_low = keys["active_low"]
        self._pins = {}
        self._outputs = []
        for name in _OUTPUTS:
            if name in numbers:
                pin = self._pins[name] = Pin(numbers[name], Pin.OUT, value=self.idle(name))
                self._outputs.append((pin, self.idle(name)))
        if "sync" in numbers:
            pull = Pin.PULL_UP if self.idle("sync") else Pin.PULL_DOWN
            self._pins["sync"] = Pin(numbers["sync"], Pin.IN, pull)

    def get(self, name: str) -> Any:
        return self._pins.get(name)

    def idle(self, name: str) -> int:
        return 1 if name in self._active_low else 0

    def set(self, name: str, active: bool) -> None:
        if name in self._pins:
            self._pins[name].value(self.idle(name) ^ active)

    def switch_off(self) -> None:
        """This also takes the pins back from any peripheral that is driving them."""
        for pin, idle in self._outputs:
            pin.init(Pin.OUT, value=idle)
