"""One simulated Pico for many heads: a boot takes too long to repeat for each."""

import contextlib
import json

from microrip.devices import PICO_SIM, Device
from microrip.flashing.repl import raw_repl
from microrip.heads import board_files
from microrip.link.connecting import connect, open_session
from microrip_emulator.engine.rig import Rig
from microrip_firmware.heads import FILE
from tests.support.analyser import Analyser

_ON_BOARD = """
import gc, json, micropython, rp2, time
from microrip_firmware import heads, startup
from microrip_firmware.errors import Fault
from microrip_firmware.shape import Shape
from microrip_firmware.board import Board
from microrip_firmware.stdio import Stdio

gc.threshold(-1)  # saves time, and only makes the heap more fragmented

def serve(link):
    if link == "usb":
        startup.serve(head)
    else:
        console = Stdio(8192)
        Board(console, head).serve()
        console.close()

def fit(text):
    global head
    with open(heads.FILE, "wb") as file:
        file.write(text)
    head = None
    gc.collect()
    rp2.PIO(0).remove_program()
    head = heads.open_head()

def put_out(fields, steps, lines, pauses):
    shape = Shape(*fields)
    shape.pulse_steps = steps
    lines = [bytearray(line) for line in lines]
    output = head.open(shape)
    steady = not any(pauses)
    took = [0] * len(lines)
    try:
        output.start(*[bytearray(size) for size in output.needs])
        for number in range(len(lines)):
            time.sleep_us(pauses[number])
            locked = number and steady
            locked and micropython.heap_lock()
            began = time.ticks_us()
            output.write(lines[number])
            took[number] = time.ticks_diff(time.ticks_us(), began)
            locked and micropython.heap_unlock()
        output.finish()
        return output.report(), took
    except Fault as fault:
        return fault.args, took
    finally:
        output.stop()
"""


class Bench:
    def __init__(self, pico):
        self.pico = pico
        self.rig = None
        self._stack = contextlib.ExitStack()
        self._repl = self._stack.enter_context(raw_repl(pico.url))
        self._repl.exec(_ON_BOARD)

    def fit(self, head):
        """As a boot with that head would. Return an analyser on its pins."""
        self.file = board_files(head)[FILE]
        if self.rig:
            self.rig.turning = False
            self._analyser.detach()
        self._repl.exec(f"fit({self.file!r})")
        self.rig = Rig(self.pico.mcu, {FILE: self.file})
        self._analyser = Analyser(self.pico.mcu, self.rig)
        return self._analyser

    def put_out(self, shape, lines, pauses=()):
        """Hand lines to the head, each after its pause. Return the report, or the fault."""
        fields = (shape.output, shape.inks, shape.width, shape.lines, shape.bits)
        arguments = (fields, shape.pulse_steps, lines, [*pauses, *[0] * len(lines)])
        printed = self._repl.exec(f"print(json.dumps(put_out{arguments}))")
        result, self.write_microseconds = json.loads(printed)
        return result

    @contextlib.contextmanager
    def serving(self, link):
        """The whole firmware, with the head that is fitted."""
        url = self.pico.url
        self._repl.exec_raw_no_follow(f"serve({link!r})")
        self._stack.close()
        try:
            with contextlib.ExitStack() as stack:
                if link == "usb":
                    self.pico.run(0.5)  # its ports vanish and return
                    session = stack.enter_context(connect(url, restarting=True))
                else:
                    session = open_session(stack, url)
                assert session.greet()["link"] == link
                yield Device(PICO_SIM, session, pico=self.pico)
        finally:
            self.pico.mend()
            self._repl = self._stack.enter_context(raw_repl(url))
