"""Stock Pico MicroPython on rp2040py's RP2040. Only `image` can be imported without rp2040py."""
