"""CSV and TSV: a row of column names somewhere below the titles, then the patches."""

import csv
import re
from collections.abc import Iterator

from microrip.errors import UserError
from microrip.measurements.columns import is_header
from microrip.measurements.lines import cells, trimmed, unwrapped, words
from microrip.measurements.table import Row, Table
from microrip.text import parse_number, quoted

_DELIMITERS = "\t;,| "
_MOST_TITLE_LINES = 200
_SUMMARY = re.compile(r"(?:total|sum|average|avg|mean|median|st\.?d? ?dev)[.:]?", re.IGNORECASE)


def spreadsheet_tables(name: str, lines: list[str]) -> list[Table]:
    lines = [unwrapped(line) for line in lines]
    start, delimiter = _find_header(name, lines)
    sections: list[tuple[Table, list[Row]]] = []
    titles = lines[:start]
    asides: list[Row] = []
    for row in _records(name, lines, start, delimiter):
        has_numbers = any(parse_number(cell.removesuffix("%")) is not None for cell in row.cells)
        repeated = sections and trimmed(row.cells) == sections[-1][0].fields
        if not sections or repeated or (not has_numbers and is_header(row.cells)):
            notes = [" ".join(aside.cells) for aside in asides] + titles
            sections.append((Table(name, trimmed(row.cells), notes=notes), []))
            asides = []
        elif has_numbers and not _SUMMARY.fullmatch(row.cells[0]):
            sections[-1][1].append(row)
        else:
            asides.append(row)
            sections[-1][0].warnings.append(
                f"{name}, line {row.line}: skipped {quoted(' '.join(row.cells).strip())}, "
                "which is not a patch"
            )
    return [_fill(table, rows) for table, rows in sections]


def _find_header(name: str, lines: list[str]) -> tuple[int, str]:
    for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
        for delimiter in _DELIMITERS:
            if is_header(cells(line, delimiter)) and (
                delimiter != " " or _heads_rows(lines, index)
            ):
                return index, delimiter
    raise UserError(
        f"{name}: not a measurement file: it is neither CGATS nor CxF, and no row names "
        "columns such as C, M, Y, K, L*, a*, b*"
    )


def _heads_rows(lines: list[str], index: int) -> bool:
    """A title may well say "chart of C M Y K", so the next line must be a row that fits."""
    row = next(filter(None, map(words, lines[index + 1 :])), [])
    return len(words(lines[index])) == len(row) and not is_header(row)


def _records(name: str, lines: list[str], start: int, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        spaced = (Row(n, words(line)) for n, line in enumerate(lines[start:], start + 1))
        yield from (row for row in spaced if row.cells)
        return
    text = (line + "\n" for line in lines[start:])
    reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True)
    number = start + 1
    try:
        for record in reader:
            # A note may hold a line break, but a stray quote swallows whole rows.
            if any("\n" in cell and cell.count(delimiter) > 2 for cell in record):
                raise csv.Error
            if any(row := [cell.strip() for cell in record]):
                yield Row(number, row)
            number = start + reader.line_num + 1
    except csv.Error as error:
        raise UserError(f"{name}, line {number}: a quote is not closed") from error


def _fill(table: Table, rows: list[Row]) -> Table:
    """Rows may stop before trailing remarks, but not before a column of numbers."""
    width = len(table.fields)
    needed = 0
    for _, row in rows:
        numeric = (i for i in range(needed, len(row)) if parse_number(row[i]) is not None)
        needed = max(numeric, default=needed - 1) + 1
    for line, row in rows:
        if len(row) < min(needed, width):
            raise table.wrong_width(line, len(row))
        table.add(line, trimmed(row, width) + [""] * (width - len(row)))
    return table
