"""From files to measurements. A file's content tells its format, whatever its name."""

from collections.abc import Sequence
from pathlib import Path

from microrip.errors import UserError
from microrip.files import read_bytes
from microrip.measurements.cgats import cgats_tables, is_cgats
from microrip.measurements.cxf import cxf_tables
from microrip.measurements.embedded import embedded_files, is_profile
from microrip.measurements.joining import combine
from microrip.measurements.lines import split_lines
from microrip.measurements.parts import parts_of
from microrip.measurements.patches import Measurements
from microrip.measurements.spreadsheet import spreadsheet_tables
from microrip.measurements.strips import check_strips
from microrip.measurements.table import Table
from microrip.text import decode_text

MAX_FILE_BYTES = 64 << 20
MAX_TABLES = 100
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_measurements(paths: Sequence[Path]) -> Measurements:
    return parse_measurements([(str(path), read_bytes(path, MAX_FILE_BYTES)) for path in paths])


def parse_measurements(files: Sequence[tuple[str, bytes]]) -> Measurements:
    """Readings without device values take them from another table, by sample name."""
    warnings: list[str] = []
    parts = []
    for name, data in files:
        if len(data) > MAX_FILE_BYTES:
            raise UserError(f"{name}: larger than the limit of {MAX_FILE_BYTES:,} bytes")
        contents = embedded_files(name, data, MAX_FILE_BYTES) if is_profile(data) else [data]
        tables = [table for content in contents for table in _tables(name, content)]
        if len(tables) > MAX_TABLES:
            raise UserError(f"{name}: more than the limit of {MAX_TABLES} tables")
        parts += parts_of(tables, warnings)
    measurements = combine(parts, warnings)
    check_strips(measurements)
    return measurements


def _tables(name: str, data: bytes) -> list[Table]:
    if data.startswith(_WORKBOOKS):
        raise UserError(f"{name}: a workbook or an archive; save the sheet as CSV, or unpack it")
    text = decode_text(name, data)
    if not text.strip():
        raise UserError(f"{name}: the file is empty")
    if text.lstrip().startswith("<"):
        return cxf_tables(name, text)
    lines = split_lines(name, text)
    return cgats_tables(name, lines) if is_cgats(lines) else spreadsheet_tables(name, lines)
