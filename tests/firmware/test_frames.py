"""Both ends' frame parsers, on streams with anything between the frames."""

import io

from hypothesis import example, given, settings
from hypothesis import strategies as st

from microrip.link.frames import Frame, FrameParser
from microrip_emulator.checked import CheckedRuntime
from microrip_firmware import wire

firmware = CheckedRuntime().load("microrip_firmware.frames")
BYTE = st.integers(0, 255)
FRAMES = st.builds(Frame, BYTE, BYTE, BYTE, st.binary(max_size=80))
PADDING = bytes(wire.MAX_PAYLOAD + 12)


class Recording:
    def __init__(self, data=b""):
        self.stream = io.BytesIO(data)

    def wait(self, milliseconds):
        return self.stream.tell() < len(self.stream.getbuffer())

    def read(self, buffer, count):
        return self.stream.readinto(memoryview(buffer)[:count]) == count

    def write(self, buffer, count):
        self.stream.write(buffer[:count])


def board_reads(data):
    frames, found = firmware.Frames(Recording(data)), []
    while (outcome := frames.receive(0, False)) != firmware.SILENCE:
        if outcome == firmware.GOOD:
            payload = bytes(frames.payload[: frames.length])
            found.append(Frame(frames.kind, frames.sequence, frames.attempt, payload))
    return found


def host_reads(data, piece=7):
    parser = FrameParser()
    return [f for at in range(0, len(data), piece) for f in parser.feed(data[at : at + piece])]


@st.composite
def spoilt(draw):
    data = bytearray(draw(FRAMES).encode())
    at = draw(st.integers(0, len(data) - 1))
    change = draw(st.sampled_from(["flip", "cut", "noise"]))
    if change == "flip":
        data[at] ^= draw(st.integers(1, 255))
    elif change == "cut":
        del data[at : at + 2]
        data += b"\x55"  # so that padding cannot supply a lost zero
    return draw(st.binary(max_size=40)) if change == "noise" else bytes(data)


@settings(max_examples=150)
@given(st.lists(st.tuples(spoilt(), FRAMES), max_size=3))
@example([(bytes([wire.MAGIC]) * 9, Frame(1, 2, 3, b""))])
def test_only_the_sound_frames_are_found(parts):
    stream = b"".join(junk + PADDING[:100] + frame.encode() for junk, frame in parts)
    assert board_reads(stream) == host_reads(stream) == [frame for _, frame in parts]


@given(FRAMES)
def test_both_ends_write_the_same_bytes(frame):
    transport, outgoing = Recording(), firmware.Outgoing(80)
    frames = firmware.Frames(transport)
    frames.attempt, outgoing.kind, outgoing.length = frame.attempt, frame.kind, len(frame.payload)
    outgoing.payload[: outgoing.length] = frame.payload
    frames.send(outgoing, frame.sequence)
    assert transport.stream.getvalue() == frame.encode()


def test_frame_longer_than_the_buffer_is_passed_over():
    sound = Frame(wire.HELLO, 0, 0, b"")
    assert board_reads(Frame(wire.DATA, 0, 0, PADDING).encode() + sound.encode()) == [sound]


def test_bytes_of_the_documented_example():
    assert (
        Frame(wire.HELLO, 7, 1, b"\x01").encode().hex(" ")
        == "a5 01 07 01 01 00 81 6b 01 c6 11 fa 3f"
    )
