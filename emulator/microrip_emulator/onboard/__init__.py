"""What the emulator runs on MicroPython, around the firmware."""
