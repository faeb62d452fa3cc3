"""A head's description. docs/heads.md describes each key."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, model_validator

from microrip.heads.pins import Pins
from microrip.toml_keys import Table, require_key
from microrip_firmware import wire
from microrip_firmware.heads import checks

NAME_LETTERS = 40
GAP = -1  # in a nozzle map: a place that no nozzle listens to

# For each driver: the signals that it needs, those that it may have, and its timing keys.
_NEEDED = {"clocked": ("data", "clock", "latch", "strobe"), "laser": ("video", "sync")}
_OPTIONAL = {"clocked": ("sync", "ready"), "laser": ("step", "ready")}
_TIMES = {"clocked": ("clock_hz", "strobe_us"), "laser": ("dot_ns", "margin_us")}


def _ink_letters(inks: str) -> str:
    if not inks or len(set(inks) & set("CMYK")) != len(inks):
        raise ValueError(f"must be some of the letters C, M, Y and K, each once, not {inks!r:.20}")
    return inks


def _each_nozzle_once(entries: list[int]) -> list[int]:
    nozzles = [entry for entry in entries if entry != GAP]
    if missing := sorted(set(range(max(len(nozzles), 1))) - set(nozzles)):
        raise ValueError(f"must list each nozzle once, from 0, but lacks {missing[0]}")
    return entries


Delay = Annotated[int, Field(ge=0, le=checks.MAX_DELAY // 2)]  # two are added together
Microseconds = Annotated[int, Field(ge=1, le=checks.MAX_LINE_US)]
NozzleMap = Annotated[
    list[int], Field(max_length=checks.MAX_MAP), AfterValidator(_each_nozzle_once)
]


class InkDelays(Table):
    C: Delay = 0
    M: Delay = 0
    Y: Delay = 0
    K: Delay = 0


class Layout(Table):
    first_bit: Literal["msb", "lsb"] = "msb"
    mirror: bool = False
    delay: InkDelays = InkDelays()
    even_delay: Delay = 0
    odd_delay: Delay = 0
    nozzle_map: NozzleMap = Field(default=[0])

    @property
    def group_nozzles(self) -> int:
        return len(self.nozzle_map) - self.nozzle_map.count(GAP)


class Timing(Table):
    line_us: Microseconds
    max_on_us: Microseconds
    pacing: Literal["timer", "pin"] | None = None
    when_late: Literal["pause", "stop"] = "stop"
    timeout_ms: Annotated[int, Field(ge=1, le=checks.MAX_TIMEOUT_MS)] = 1000
    clock_hz: Annotated[int, Field(ge=checks.MIN_CLOCK_HZ, le=checks.MAX_CLOCK_HZ)] | None = None
    strobe_us: Annotated[float, Field(ge=1, le=checks.MAX_STROBE_US)] | None = None
    dot_ns: Annotated[int, Field(ge=16, le=100_000)] | None = None
    margin_us: Annotated[int, Field(ge=0, le=checks.MAX_LINE_US)] | None = None


class Head(Table):
    format: Literal[1]
    name: Annotated[str, Field(min_length=1, max_length=NAME_LETTERS)]
    driver: Literal["clocked", "laser"]
    dots: Annotated[int, Field(ge=1, le=wire.MAX_WIDTH)]
    dpi: Annotated[float, Field(ge=1, le=10_000)]
    inks: Annotated[str, AfterValidator(_ink_letters)] = "K"
    bits: Literal[1, 2, 4, 8] = 1
    nozzles: Annotated[int, Field(ge=1, le=checks.MAX_NOZZLES)] | None = None
    layout: Layout = Layout()
    engine: Layout = Layout()
    timing: Timing
    pins: Pins = Pins()

    @property
    def by_pin(self) -> bool:
        return self.driver == "laser" or self.timing.pacing == "pin"

    @property
    def engine_layout(self) -> Layout:
        """How the virtual engine is built: as `layout` assumes, unless `engine` says otherwise."""
        changes = {key: getattr(self.engine, key) for key in self.engine.model_fields_set}
        return self.layout.model_copy(update=changes)

    @model_validator(mode="after")
    def _consistent(self) -> "Head":
        self._check_driver_keys()
        if self.driver == "laser":
            self._check_laser()
        else:
            self._check_clocked()
        if self.by_pin:
            require_key(
                1000 * self.timing.timeout_ms > self.timing.line_us,
                "timing.timeout_ms",
                "must be longer than line_us",
            )
        return self

    def _check_driver_keys(self) -> None:
        foreign = f"a {self.driver} head has no such key"
        for driver, keys in _TIMES.items():
            for key in keys:
                given = getattr(self.timing, key) is not None
                problem = foreign if given else "is missing"
                require_key(given == (driver == self.driver), f"timing.{key}", problem)
        needed = _NEEDED[self.driver] + (("sync",) if self.by_pin else ())
        known = needed + _OPTIONAL[self.driver]
        for name in self.pins.active_low:
            require_key(name in known, "pins.active_low", f"a {self.driver} head has no {name}")
        for chip, numbers in self.pins.by_chip().items():
            for signal in numbers:
                require_key(signal in known, f"pins.{chip}.{signal}", foreign)
            for signal in needed:
                require_key(signal in numbers, f"pins.{chip}.{signal}", "is missing")
            unused = "sync" in numbers and not self.by_pin
            require_key(not unused, f"pins.{chip}.sync", 'is unused without timing.pacing = "pin"')

    def _check_laser(self) -> None:
        timing: Any = self.timing
        given = {*self.model_fields_set} & {"bits", "nozzles"}
        for table in ("layout", "engine"):
            given |= {
                f"{table}.{key}" for key in getattr(self, table).model_fields_set - {"mirror"}
            }
        for key in sorted(given):
            require_key(False, key, "a laser head has no such key")
        require_key(len(self.inks) == 1, "inks", "a laser has one beam, so one ink")
        require_key(timing.pacing != "timer", "timing.pacing", "a laser is paced by its sync pin")
        # The firmware adds up to three bytes to a line, and a ROM may have one step a dot.
        self._check_period(timing.margin_us + (self.dots + 24) * timing.dot_ns // 1000, "a scan")

    def _check_clocked(self) -> None:
        timing: Any = self.timing
        whole_bytes = self.nozzles or self.dots * self.bits % 8 == 0
        require_key(whole_bytes, "dots", f"must be a multiple of {8 // self.bits}")
        for table in ("layout", "engine"):
            for ink in getattr(self, table).delay.model_fields_set - set(self.inks):
                require_key(False, f"{table}.delay.{ink}", f"the head's inks are {self.inks}")
        bits = self._record_bits("layout", self.layout)
        same_length = self._record_bits("engine", self.engine_layout) == bits
        require_key(same_length, "engine.nozzle_map", "must have as many gaps as the layout's")
        require_key(
            timing.strobe_us <= timing.max_on_us,
            "timing.strobe_us",
            f"is longer than max_on_us, {timing.max_on_us}",
        )
        self._check_period(-int(-timing.strobe_us // 1), "the strobe")
        self._check_period((bits + 8) * 1_000_000 // timing.clock_hz, f"shifting {bits} bits")

    def _record_bits(self, table: str, layout: Layout) -> int:
        nozzles = len(self.inks) * (self.nozzles or self.dots)
        groups, spare = divmod(nozzles, layout.group_nozzles)
        key = f"{table}.nozzle_map"
        problem = f"its {layout.group_nozzles} nozzles do not divide the head's {nozzles}"
        require_key(not spare, key, problem)
        bits = groups * len(layout.nozzle_map) * self.bits
        require_key(
            bits % 8 == 0 and 16 <= bits <= checks.MAX_RECORD_BITS,
            key,
            f"the head takes {bits} bits at a time, but boards send whole bytes, from 2 to "
            f"{checks.MAX_RECORD_BITS // 8}; mark unused places with {GAP}",
        )
        return bits

    def _check_period(self, microseconds: int, what: str) -> None:
        least = microseconds + checks.SPARE_US
        problem = f"must be at least {least}, to leave time for {what}"
        require_key(least <= self.timing.line_us, "timing.line_us", problem)
