"""The illuminant, observer and measurement condition that a table states."""

import re

from microrip.measurements.columns import Columns
from microrip.measurements.table import Table

_GAP = r'[\s=:,;"]+'
_DAYLIGHT = "D(?:50|55|65|75)"
_ILLUMINANT = re.compile(
    rf"\bILLUMINA(?:NT|TION)(?:_NAME)?{_GAP}"
    rf"({_DAYLIGHT}|FL?\d\d?|TL84|CWF|[ACE](?=\W*$|\W+\d|\W+OBS))\b"
    rf"|\b({_DAYLIGHT})[\s/,.;]+(?:2|10)(?:\b|DEG)"
)
_OBSERVER = re.compile(
    rf"\bOBSERVER(?:[_ ]?ANGLE)?{_GAP}(?:CIE ?)?(2|10|1931|1964)(?!\d)"
    rf"|\b{_DAYLIGHT}(?:/|[\s,.;]+(?=\d+ ?(?:DEG|\xb0)))(2|10)(?!\d)"
    r"|\b(2|10)[\s_]?(?:DEGREES?|DEG|\xb0) (?:STANDARD )?OBSERVER"
)
_IN_COLUMN_NAME = re.compile(rf"(?<![A-Z0-9]){_DAYLIGHT}(?!\d)")
_CONDITION = re.compile(r"(?:MEASUREMENT[ _]?(?:CONDITION|MODE)|FILTER)[\s=:,;\"]+(M[0-3])\b")
_LONGEST_NOTE = 1000


def other_viewing(table: Table, columns: Columns) -> str:
    """How the table's Lab and XYZ differ from D50 and 2 degrees, or "" if nothing says so."""
    notes = [note[:_LONGEST_NOTE].upper() for note in table.notes]
    for role in ("illuminant", "observer"):
        if (column := columns.one(table, role)) is not None:
            notes += [f"{role} {text[:40]}".upper() for text in set(table.texts(column))]
    names = " ".join(table.fields).upper()
    illuminants = _found(_ILLUMINANT, notes) | set(_IN_COLUMN_NAME.findall(names))
    others = [f"illuminant {name}" for name in sorted(illuminants - {"D50"})]
    if _found(_OBSERVER, [*notes, names]) & {"10", "1964"}:
        others.append("the 10 degree observer")
    return " and ".join(others)


def measurement_condition(table: Table) -> str:
    """ISO 13655's "M0" to "M3", or "" if unstated."""
    stated = (_CONDITION.search(note[:_LONGEST_NOTE].upper()) for note in table.notes)
    return next((match[1] for match in stated if match), "")


def _found(pattern: re.Pattern[str], notes: list[str]) -> set[str]:
    return {match[match.lastindex or 0] for note in notes for match in pattern.finditer(note)}
