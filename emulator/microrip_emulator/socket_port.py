"""A loopback socket that behaves like a board's serial port: one host at a time."""

import contextlib
import socket
import threading
from collections.abc import Callable

from microrip_emulator.errors import EmulatorError

_HANDOVER_SECONDS = 1  # a host that has just left may still have bytes on their way


class SocketPort:
    def __init__(
        self, on_data: Callable[[bytes], None], on_connect: Callable[[], None], port: int = 0
    ) -> None:
        try:
            self._listener = socket.create_server(("127.0.0.1", port))
        except OSError as error:
            raise EmulatorError(f"cannot listen on port {port}: {error.strerror}") from error
        self.url = f"socket://127.0.0.1:{self._listener.getsockname()[1]}"
        self._on_data = on_data
        self._on_connect = on_connect
        self._host: socket.socket | None = None
        self._in_use = threading.Lock()
        threading.Thread(target=self._accept, daemon=True).start()

    def send(self, data: bytes) -> None:
        """With no host connected the bytes are lost, as on a cable."""
        if host := self._host:
            with contextlib.suppress(OSError):
                host.sendall(data)

    def close(self) -> None:
        for end in filter(None, (self._listener, self._host)):
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                host, _ = self._listener.accept()
                threading.Thread(target=self._serve, args=[host], daemon=True).start()

    def _serve(self, host: socket.socket) -> None:
        with host:
            if not self._in_use.acquire(timeout=_HANDOVER_SECONDS):
                return
            with contextlib.suppress(OSError):
                host.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._host = host
                self._on_connect()
                while data := host.recv(1 << 16):
                    self._on_data(data)
            self._host = None
            self._in_use.release()
