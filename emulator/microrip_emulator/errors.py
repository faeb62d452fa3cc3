"""The failure that the emulator's users see."""


class EmulatorError(Exception):
    """The emulator cannot do what was asked. The message names the cause."""
