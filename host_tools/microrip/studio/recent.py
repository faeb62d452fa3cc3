"""A store that keeps only what was used last."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Generic, TypeVar

from microrip.errors import UserError

Value = TypeVar("Value")


class Recent(Generic[Value]):
    def __init__(self, size: int) -> None:
        self._size = size
        self._values: OrderedDict[Hashable, Value] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Value | None:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
            return self._values.get(key)

    def put(self, key: Hashable, value: Value) -> Value:
        with self._lock:
            self._values[key] = value
            if len(self._values) > self._size:
                self._values.popitem(last=False)
        return value

    def add(self, value: Value) -> str:
        """Returns the ticket with which the page can ask for it."""
        ticket = secrets.token_hex(8)
        self.put(ticket, value)
        return ticket

    def claim(self, ticket: str) -> Value:
        if (value := self.get(ticket)) is None:
            raise UserError("the studio no longer has this; reload the page")
        return value
