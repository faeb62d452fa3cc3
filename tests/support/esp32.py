"""An ESP32's `machine`, `esp32` and `time` that record their use, on a clock of their own.

Each signature is the one in MicroPython's library reference.
"""

from types import SimpleNamespace

_TICKS = 1 << 30
_CALL_US = 1  # so that a polling loop makes time pass


class Esp32:
    """`events` are (microseconds, what, GPIO, value)."""

    def __init__(self, model="ESP32"):
        self.now = 0
        self.events = []
        self.levels = {}  # by GPIO: 0 or 1, None if it floats, or the peripheral that has it
        self.sync_pulses = []  # times at which the sync input becomes active
        self.handlers = {}
        self.timers = {}
        self.modules = {
            "sys": SimpleNamespace(
                platform="esp32",
                implementation=SimpleNamespace(_machine=f"Generic module with {model}"),
            ),
            "time": SimpleNamespace(
                ticks_us=lambda: int(self.now) % _TICKS,
                ticks_ms=lambda: int(self.now) // 1000,
                ticks_add=lambda ticks, delta: (ticks + delta) % _TICKS,
                ticks_diff=lambda end, start: (end - start + _TICKS // 2) % _TICKS - _TICKS // 2,
                sleep_us=self.sleep,
            ),
            "machine": SimpleNamespace(
                Pin=_pin(self), SPI=_spi(self), Timer=_timer(self), time_pulse_us=self._time_pulse
            ),
            "esp32": SimpleNamespace(RMT=_rmt(self)),
        }

    def sleep(self, microseconds):
        end = self.now + microseconds
        while True:
            due = [(at, self._sync_edge) for at in self.sync_pulses[:1]]
            due += [(timer.due, timer.fire) for timer in self.timers.values()]
            at, action = min(due, key=lambda pair: pair[0], default=(end + 1, None))
            if at > end:
                break
            self.now = max(at, self.now)
            action()
        self.now = end

    def record(self, what, gpio, value):
        self.events.append((self.now, what, gpio, value))

    def drive(self, gpio, level):
        if self.levels.get(gpio, "unset") != level:
            self.levels[gpio] = level
            self.record("level", gpio, level)

    def recorded(self, what, gpio):
        return [(at, value) for at, *which, value in self.events if which == [what, gpio]]

    def _sync_edge(self):
        self.sync_pulses.pop(0)
        for pin, handler in list(self.handlers.items()):
            handler(pin)

    def _time_pulse(self, pin, pulse_level, timeout_us=1000000, /):
        assert pulse_level == pin.rests_at
        began = self.now
        if not self.sync_pulses or self.sync_pulses[0] > began + timeout_us:
            self.sleep(timeout_us)
            return -1
        self.sleep(self.sync_pulses[0] - began)
        return int(self.now - began)


def _pin(board):
    class Pin:
        IN, OUT = 1, 3
        PULL_DOWN, PULL_UP = 1, 2
        IRQ_RISING, IRQ_FALLING = 1, 2

        def __init__(self, id, mode=-1, pull=-1, *, value=None, drive=0, alt=-1):
            self.gpio = id
            self.rests_at = int(pull == Pin.PULL_UP)
            self.init(mode, pull, value=value)

        def init(self, mode=-1, pull=-1, *, value=None, drive=0, alt=-1):
            board.drive(self.gpio, value if mode == Pin.OUT else None)

        def value(self, x=None, /):
            assert board.levels[self.gpio] in (0, 1), "the pin is not a plain output"
            board.drive(self.gpio, int(x))

        def irq(self, handler=None, trigger=3, *, priority=1, wake=None, hard=False):
            board.handlers.pop(self, None)
            if handler:
                assert trigger == (Pin.IRQ_FALLING if self.rests_at else Pin.IRQ_RISING)
                board.handlers[self] = handler

    return Pin


def _spi(board):
    class SPI:
        MSB, LSB = 0, 1

        def __init__(self, id, *arguments, **keywords):
            assert id == 1, "an ESP32-C3 has no other"
            self.init(*arguments, **keywords)

        def init(
            self,
            baudrate=1000000,
            *,
            polarity=0,
            phase=0,
            bits=8,
            firstbit=MSB,
            sck=None,
            mosi=None,
            miso=None,
        ):
            assert (phase, bits, firstbit, miso) == (0, 8, SPI.MSB, None)
            self.baudrate, self.mosi = baudrate, mosi.gpio
            self.gpios = [pin.gpio for pin in (sck, mosi) if pin]
            board.record("spi", self.mosi, (baudrate, polarity))
            for gpio in self.gpios:
                board.drive(gpio, "spi")

        def write(self, buf, /):
            assert board.levels[self.mosi] == "spi"
            board.record("write", self.mosi, bytes(buf))
            board.sleep(8e6 * len(buf) / self.baudrate)

        def deinit(self):
            for gpio in self.gpios:
                board.drive(gpio, None)

    return SPI


def _rmt(board):
    class RMT:
        def __init__(
            self,
            channel,
            *,
            pin=None,
            resolution_hz=10000000,
            clock_div=None,
            idle_level=False,
            num_symbols=64,
            tx_carrier=None,
        ):
            assert 1 <= clock_div <= 255 and not idle_level
            self.gpio, self.tick_us, self.busy_until = pin.gpio, clock_div / 80, 0
            board.drive(self.gpio, "rmt")

        def write_pulses(self, duration, data=True, /):
            (ticks,) = duration
            assert 1 <= ticks <= 32767 and data and board.levels[self.gpio] == "rmt"
            board.record("pulse", self.gpio, round(ticks * self.tick_us, 3))
            self.busy_until = board.now + ticks * self.tick_us

        def wait_done(self, *, timeout=0):
            board.sleep(_CALL_US)
            return board.now >= self.busy_until

        def deinit(self):
            board.drive(self.gpio, None)

    return RMT


def _timer(board):
    class Timer:
        ONE_SHOT, PERIODIC = 0, 1

        def __init__(self, id, /):
            assert id in (0, 1), "an ESP32-C3 has two, and none that is virtual"
            self.id = id

        def init(self, *, mode=PERIODIC, freq=-1, period=-1, callback=None, hard=True):
            assert mode == Timer.PERIODIC
            self.period_us, self.callback = 1000 * period, callback
            self.due = board.now + self.period_us
            board.timers[self.id] = self

        def deinit(self):
            board.timers.pop(self.id, None)

        def fire(self):
            self.due += self.period_us
            self.callback(self)

    return Timer
