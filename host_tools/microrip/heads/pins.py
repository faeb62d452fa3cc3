"""A head's pins, and which of them each chip can offer."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from microrip.toml_keys import Table, require_key

Signal = Literal["data", "clock", "latch", "strobe", "video", "step", "sync", "ready"]
Number = Annotated[int, Field(ge=0)] | None

# Less those of the flash memory and of the link to the host.
_USABLE = {
    "rp2": {*range(30)},
    "esp32": {0, 2, 4, 5, *range(12, 20), 21, 22, 23, 25, 26, 27, *range(32, 40)},
    "esp32s3": {*range(19), 21, *range(33, 43), *range(45, 49)},
    "esp32c3": {*range(11)},
}
_INPUT_ONLY = {"esp32": range(34, 40)}


class ChipPins(Table):
    data: Number = None
    clock: Number = None
    latch: Number = None
    strobe: Number = None
    video: Number = None
    step: Number = None
    sync: Number = None
    ready: Number = None


class Pins(Table):
    active_low: list[Signal] = Field(default=[])
    rp2: ChipPins | None = None
    esp32: ChipPins | None = None
    esp32s3: ChipPins | None = None
    esp32c3: ChipPins | None = None

    def by_chip(self) -> dict[str, dict[str, int]]:
        return self.model_dump(exclude={"active_low"}, exclude_none=True)

    @model_validator(mode="after")
    def _fit_their_chips(self) -> "Pins":
        for chip, numbers in self.by_chip().items():
            taken: dict[int, str] = {}
            for signal, number in numbers.items():
                key, pin = f"{chip}.{signal}", f"GPIO {number}"
                require_key(number in _USABLE[chip], key, f"{pin} is absent or in use on this chip")
                can_drive = signal == "sync" or number not in _INPUT_ONLY.get(chip, ())
                require_key(can_drive, key, f"{pin} is an input only")
                require_key(number not in taken, key, f"{pin} is already {taken.get(number)}")
                taken[number] = signal
            for signal in ("strobe", "video"):
                require_key(
                    chip == "rp2" or signal not in self.active_low,
                    "active_low",
                    f"an ESP32 holds {signal} low while it starts, which would switch the head on; "
                    f"use an inverter, or remove [pins.{chip}]",
                )
        return self
