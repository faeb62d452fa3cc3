"""What one table contributes: device values, readings or both."""

from dataclasses import dataclass, replace

from microrip.errors import UserError
from microrip.measurements.colours import read_densities, read_lab
from microrip.measurements.columns import find_columns
from microrip.measurements.conditions import measurement_condition
from microrip.measurements.device_values import device_values, stated_ink_limit
from microrip.measurements.patches import Floats
from microrip.measurements.table import Table
from microrip.text import printable

_CHART_KINDS = ("CTI1", "CTI2")  # ArgyllCMS's charts, whose XYZ are guesses and not readings
_CONDITIONS = ("M1", "M0", "M2", "M3")  # by preference: M1 is the light that prints are judged in


@dataclass(frozen=True, eq=False)
class Part:
    source: str
    lines: list[int]
    labels: list[list[str]]  # the columns that may name the patches, the most telling first
    inks: str
    device: Floats | None
    lab: Floats | None
    densities: Floats | None
    ink_limit: float | None
    condition: str

    @property
    def has_readings(self) -> bool:
        return self.lab is not None or self.densities is not None

    @property
    def names(self) -> list[str]:
        """From the column that best tells the patches apart."""
        best = max(self.labels, key=lambda texts: len(set(texts)), default=[""] * len(self.lines))
        return [
            printable(name[:60]) or f"line {line}"
            for name, line in zip(best, self.lines, strict=True)
        ]


def parts_of(tables: list[Table], warnings: list[str]) -> list[Part]:
    """Of one file's tables. What is left out, and why, is added to `warnings`."""
    source = tables[0].source
    if tables[0].kind in _CHART_KINDS:
        tables = tables[:1]  # the others colour the spacers
    if (tables[0].keyword("DEVICE_CLASS") or "").upper() in ("DISPLAY", "EMISINPUT"):
        raise UserError(f"{source}: these are readings of a display, not of a print")
    parts = []
    for number, whole in enumerate(tables, 1):
        for table in _by_condition(whole):
            if table.kind == "CAL":
                warnings.append(f"{source}: its calibration curves (table {number}) are not used")
            elif part := _part(table):
                parts.append(part)
            else:
                warnings.append(f"{source}: table {number} has no patches, and is not used")
        warnings += whole.warnings
    if not parts:
        raise UserError(f"{source}: has no rows of device values or readings")
    return _one_condition(parts, warnings)


def _by_condition(table: Table) -> list[Table]:
    """Some instruments give each patch a row for each of M0, M1 and M2."""
    column = find_columns(table.fields).one(table, "condition")
    modes = {text.upper() for text in table.texts(column)} if column is not None else set()
    if column is None or not modes <= set(_CONDITIONS):
        return [table]
    return [
        replace(
            table,
            rows=[row for row in table.rows if row.cells[column].upper() == mode],
            notes=[f"MEASUREMENT_CONDITION {mode}", *table.notes],
        )
        for mode in sorted(modes)
    ]


def _part(table: Table) -> Part | None:
    if not table.rows:
        return None
    columns = find_columns(table.fields)
    inks, device = device_values(table, columns) or ("", None)
    measured = table.kind not in _CHART_KINDS
    part = Part(
        table.source,
        [row.line for row in table.rows],
        [table.texts(column) for column in columns.labels],
        inks,
        device,
        read_lab(table, columns) if measured else None,
        read_densities(table, columns) if measured else None,
        stated_ink_limit(table, inks),
        measurement_condition(table),
    )
    return part if part.has_readings or inks else None


def _one_condition(parts: list[Part], warnings: list[str]) -> list[Part]:
    present = {part.condition for part in parts if part.has_readings and part.condition}
    if len(present) < 2:
        return parts
    chosen = min(present, key=_CONDITIONS.index)
    warnings.append(
        f"{parts[0].source}: has readings for {', '.join(sorted(present))}; used those for {chosen}"
    )
    return [part for part in parts if not part.has_readings or part.condition in (chosen, "")]
