"""Text files as people save them: any usual encoding, line end and decimal mark."""

import codecs
import re

from microrip.errors import UserError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_LINE_END = re.compile(r"\r\r\n|\r\n?")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?")
_TYPOGRAPHY = str.maketrans({",": ".", "\N{MINUS SIGN}": "-", "\N{EN DASH}": "-"})
_LONGEST_NUMBER = 64
_LONGEST_QUOTE = 40


def decode_text(name: str, data: bytes) -> str:
    """The file's text, with LF line ends and no byte-order marks."""
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            raise UserError(f"{name}: damaged {encoding} text at byte {error.start}") from error
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            # Windows-1252 is Latin-1 with more punctuation, and what Excel means by "ANSI".
            text = data.replace(codecs.BOM_UTF8, b"").decode("cp1252", errors="replace")
    # Joined files have marks in the middle. Old editors end a file with Ctrl-Z or padding.
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    text = _LINE_END.sub("\n", text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise UserError(f"{name}: not a text file, or damaged: line {line} has a zero byte")
    return text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each Latin letter.
    even, odd = data[0:400:2], data[1:400:2]
    for high, low, encoding in ((odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None


def parse_number(text: str) -> float | None:
    """A finite number with a decimal point or comma, or None. Thousands are never grouped."""
    text = text.strip()
    if len(text) > _LONGEST_NUMBER:
        return None
    if not _NUMBER.fullmatch(text):
        text = text.translate(_TYPOGRAPHY)
        if not _NUMBER.fullmatch(text):
            return None
    return float(text)


def printable(text: str) -> str:
    """`text` on one line, without the control characters that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else " " for letter in text)


def quoted(text: str) -> str:
    """A piece of a user's file, fit to stand in a message."""
    ellipsis = "..." if len(text) > _LONGEST_QUOTE else ""
    return f'"{printable(text[:_LONGEST_QUOTE])}{ellipsis}"'
