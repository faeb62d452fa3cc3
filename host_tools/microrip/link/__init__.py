"""The host's end of the link: the same code for the emulator and for a board."""
