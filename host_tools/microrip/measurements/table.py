"""Rows of text cells: what each file format is parsed into."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from microrip.errors import UserError
from microrip.measurements.patches import Floats
from microrip.text import parse_number, printable, quoted

MAX_PATCHES = 50_000
MAX_FIELDS = 2_000
_SHARE_IN_SCALE = 0.9  # of the rows; the rest are mistakes, and must not decide the scale


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Table:
    source: str
    fields: list[str]
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # keyword lines and titles
    kind: str = ""  # the first word of a CGATS table, such as "CTI3"
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if len(self.fields) > MAX_FIELDS:
            raise UserError(f"{self.source}: more than the limit of {MAX_FIELDS:,} columns")

    def add(self, line: int, cells: list[str]) -> None:
        if len(cells) != len(self.fields):
            raise self.wrong_width(line, len(cells))
        check_patch_count(self.source, len(self.rows) + 1)
        self.rows.append(Row(line, cells))

    def wrong_width(self, line: int, count: int) -> UserError:
        return UserError(
            f"{self.source}, line {line}: {count} values, but there are {len(self.fields)} columns"
        )

    def keyword(self, key: str) -> str | None:
        for note in self.notes:
            first, _, value = note.partition(" ")
            if first.upper() == key:
                return value
        return None

    def texts(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows]

    def numbers(self, columns: Sequence[int]) -> Floats:
        values = np.empty((len(self.rows), len(columns)))
        for index, row in enumerate(self.rows):
            parsed = [parse_number(row.cells[column].removesuffix("%")) for column in columns]
            if None in parsed:
                raise self.bad_cell(index, columns[parsed.index(None)], "is not a number")
            values[index] = parsed
        return values

    def within(self, columns: Sequence[int], values: Floats, low: float, high: float) -> Floats:
        for index, place in np.argwhere((values < low) | (values > high))[:1]:
            raise self.bad_cell(index, columns[place], f"is outside {low:g} to {high:g}")
        return values

    def scale(self, columns: Sequence[int], values: Floats, tops: dict[int, float]) -> int:
        """The first scale whose top holds most rows. Percent signs settle it."""
        if any(row.cells[column].endswith("%") for row in self.rows for column in columns[:4]):
            return 100
        peaks = values.max(axis=1)
        peaks = peaks[peaks > 0]
        for scale, top in tops.items():
            if np.count_nonzero(peaks <= top) >= _SHARE_IN_SCALE * len(peaks):
                return scale
        return max(tops)

    def bad_cell(self, index: int, column: int, fault: str) -> UserError:
        line, cells = self.rows[index]
        name = printable(self.fields[column][:40])
        problem = f"{quoted(cells[column])} {fault}" if cells[column] else "is empty"
        return UserError(f"{self.source}, line {line}: {name} {problem}")


def check_patch_count(source: str, count: int) -> None:
    if count > MAX_PATCHES:
        raise UserError(f"{source}: more than the limit of {MAX_PATCHES:,} patches")
