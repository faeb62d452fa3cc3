"""Lines and cells of text tables, before or after a trip through a spreadsheet."""

import csv
import re

from microrip.errors import UserError

MAX_LINES = 250_000
MAX_LINE_LENGTH = 100_000
PADDING = " \t;,\xa0"
_WRAPPED = re.compile(r'"((?:[^"]|"")*+)"')
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(#.*)|(\S+)')
_CURLY_QUOTES = str.maketrans("\u201c\u201d\u201e", '"""')


def split_lines(name: str, text: str) -> list[str]:
    if text.count("\n") > MAX_LINES:
        raise UserError(f"{name}: more than the limit of {MAX_LINES:,} lines")
    lines = text.translate(_CURLY_QUOTES).split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_LINE_LENGTH:
            raise UserError(
                f"{name}, line {number}: longer than the limit of {MAX_LINE_LENGTH:,} characters"
            )
    return lines


def unwrapped(line: str) -> str:
    """A spreadsheet that took a whole line for one cell saves it in quotes."""
    whole = _WRAPPED.fullmatch(line.rstrip(PADDING))
    return whole[1].replace('""', '"') if whole else line


def words(line: str) -> list[str]:
    """Split at white space, as CGATS does. Quotes group, and # starts a comment."""
    return [
        bare or in_quotes.replace('""', '"').strip()
        for in_quotes, comment, bare in _WORD.findall(line)
        if not comment
    ]


def cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return words(line)
    row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in row]


def trimmed(row: list[str], width: int = 0) -> list[str]:
    """Without the empty cells that pad it beyond `width`."""
    end = len(row)
    while end > width and not row[end - 1]:
        end -= 1
    return row[:end]
