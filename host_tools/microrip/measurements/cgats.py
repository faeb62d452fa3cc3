"""CGATS.17 and ISO 28178 text, in the dialects of the usual programs."""

import re
from collections.abc import Iterator

from microrip.errors import UserError
from microrip.measurements.lines import PADDING, cells, trimmed, unwrapped, words
from microrip.measurements.table import Table
from microrip.text import parse_number

Lines = list[tuple[int, str]]

_MARKER = re.compile(r'[\s;,"]*+((?:BEGIN|END)_DATA(?:_FORMAT)?)\b"?(.*)', re.IGNORECASE)
_FORMAT_END = re.compile(r"\bEND_DATA_FORMAT\b", re.IGNORECASE)
_TRAILING_COMMENT = re.compile(r'(?<=[\d"])\s++#[^"\t]*+$')
_PHRASE = re.compile(r"(?=.* ).*[^\W\d]")
_KIND = re.compile(r"CTI[123]|CAL")


def is_cgats(lines: list[str]) -> bool:
    return any(map(_MARKER.match, lines))


def cgats_tables(name: str, lines: list[str]) -> list[Table]:
    tables: list[Table] = []
    notes: list[str] = []
    header: Lines = []
    remaining = _filled(lines)
    for number, line in remaining:
        marker = _MARKER.match(line)
        if not marker:
            if tables and not notes and len(_numbers_in(line)) > 3:
                raise UserError(f"{name}, line {number}: a row of values after END_DATA")
            notes.append(" ".join(re.split(r'[\s;,"]+', line.strip(PADDING + '"'))))
        elif marker[1].upper() == "BEGIN_DATA_FORMAT":
            header = _header(name, [(number, marker[2])], remaining)
        elif marker[1].upper() == "BEGIN_DATA" and header:
            tables.append(_table(name, header, _body(name, number, remaining), notes, tables))
            notes = []
        else:
            missing = "BEGIN_DATA" if header else "BEGIN_DATA_FORMAT"
            raise UserError(f"{name}, line {number}: {marker[1]} comes without {missing}")
    if not tables:
        raise UserError(f"{name}: there is no BEGIN_DATA; is the file cut short?")
    return tables


def _filled(lines: list[str]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines, 1):
        if line.strip(PADDING + '"').strip():
            yield number, unwrapped(line)


def _numbers_in(line: str) -> list[str]:
    return [] if "#" in line else re.findall(r"(?<![^\s;,])-?[\d.]++(?![^\s;,])", line)


def _is_comment(line: str) -> bool:
    return line.lstrip(' \t"').startswith("#")


def _header(name: str, header: Lines, remaining: Iterator[tuple[int, str]]) -> Lines:
    while not (end := _FORMAT_END.search(header[-1][1])):
        if not (following := next(remaining, None)):
            raise UserError(f"{name}, line {header[0][0]}: there is no END_DATA_FORMAT after this")
        header.append(following)
    header[-1] = header[-1][0], header[-1][1][: end.start()]
    return [(n, line) for n, line in header if line.strip(PADDING + '"') and not _is_comment(line)]


def _body(name: str, start: int, remaining: Iterator[tuple[int, str]]) -> Lines:
    body: Lines = []
    for number, line in remaining:
        if marker := _MARKER.match(line):
            if marker[1].upper() == "END_DATA":
                return body
            break
        body.append((number, line))
    raise UserError(f"{name}, line {start}: BEGIN_DATA has no END_DATA; is the file cut short?")


def _table(name: str, header: Lines, body: Lines, notes: list[str], earlier: list[Table]) -> Table:
    names = " ".join(line.partition("#")[0].strip(PADDING) for _, line in header)
    delimiter = next((mark for mark in ";," if mark in names), "\t")
    fields = words(names.replace(delimiter, " "))
    kind = next((note for note in notes if _KIND.fullmatch(note)), "")
    table = Table(name, fields, notes=notes, kind=kind or (earlier[-1].kind if earlier else ""))
    declared = parse_number((table.keyword("NUMBER_OF_SETS") or "").partition(" ")[0])
    if earlier:
        table.notes += earlier[0].notes  # the first table's keywords hold until restated

    rows = []
    for number, line in body:
        row = _row(line, delimiter, len(fields))
        # A patch may be named "#12", so a comment is what does not fit the columns.
        if not _is_comment(line) or (len(row) == len(fields) and re.match(r'\s*"?#\w', line)):
            rows.append((number, row))
    for number, row in _unfolded(rows, len(fields), declared):
        table.add(number, row)
    if declared is not None and declared != len(table.rows):
        table.warnings.append(
            f"{name}: NUMBER_OF_SETS says {declared:g}, but there are {len(table.rows)} rows; "
            "all were read"
        )
    return table


def _row(line: str, delimiter: str, width: int) -> list[str]:
    """Tabs may part cells that are empty or hold spaces, or may be mere white space."""
    line = _TRAILING_COMMENT.sub("", line)
    row = trimmed(cells(line, delimiter), width)
    if delimiter != "\t" and len(row) > 1:
        return row
    filled = [cell for cell in row if cell]
    # Splitting a name such as "Grey 50" could make up for a missing cell.
    has_phrase = len(filled) > 2 and any(map(_PHRASE.match, filled))
    spaced = filled if has_phrase else words(line.rstrip(PADDING))
    return row if len(spaced) != width and len(row) == width else spaced


def _unfolded(
    rows: list[tuple[int, list[str]]], width: int, declared: float | None
) -> list[tuple[int, list[str]]]:
    """Some programs fold each patch over several lines. The count must vouch for that."""
    joined: list[tuple[int, list[str]]] = []
    for number, row in rows:
        if joined and len(joined[-1][1]) < width:
            joined[-1][1].extend(row)
        else:
            joined.append((number, list(row)))
    sound = len(joined) == declared and all(len(row) == width for _, row in joined)
    return joined if sound else rows
