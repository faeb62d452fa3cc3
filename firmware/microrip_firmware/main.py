"""Starts microrip. `microrip flash` knows this file by these words, and replaces it."""

import micropython

micropython.kbd_intr(-1)  # a host may be talking already, and a 3 in its frames is not Ctrl-C
try:
    from microrip_firmware.heads import open_head

    head = open_head()  # before anything slow, because it drives lasers and heaters off

    from microrip_firmware.startup import serve

    serve(head)
finally:
    micropython.kbd_intr(3)
