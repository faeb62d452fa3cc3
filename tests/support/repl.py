"""A board's raw REPL for `microrip flash`: MicroPython's unix port, with a folder as its root."""

import contextlib
import json
import subprocess

from mpremote.transport_serial import SerialTransport

from tests.support.runtimes import runtime_named

_SERVER = """
import json, sys, vfs
vfs.umount("/")
vfs.mount(vfs.VfsPosix(sys.argv[1]), "/")
scope = {}
while line := sys.stdin.readline():
    printed = []
    scope["print"] = printed.append
    try:
        exec(json.loads(line), scope)
        print(json.dumps(["".join(printed), ""]))
    except Exception as error:
        print(json.dumps(["", "%s: %s" % (type(error).__name__, error)]))
"""


class FolderRepl(SerialTransport):
    """`tamper` may change each command on its way, or raise as a lost port would."""

    def __init__(self, folder, tamper):
        self.device_name = "PORT"
        self._tamper = tamper
        command = [*runtime_named("micropython").micropython, "-c", _SERVER, folder]
        self.serial = self
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
        )

    def exec_raw(self, command, data_consumer=None):
        print(json.dumps(self._tamper(command)), file=self._process.stdin)
        printed, error = json.loads(self._process.stdout.readline())
        return printed.encode(), error.encode()

    def exec_raw_no_follow(self, command):
        self._tamper(command)

    def enter_raw_repl(self, soft_reset):
        pass

    def close(self):
        with contextlib.suppress(ValueError), self._process:
            pass
