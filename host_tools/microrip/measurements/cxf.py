"""CxF3 (`.cxf`, `.mxf`, `.pxf`): a table for each type of object, with CGATS's field names."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from microrip.errors import UserError
from microrip.measurements.table import Table
from microrip.text import parse_number

MAX_ELEMENTS = 2_000_000
_LINE = " line"  # an attribute that no file can have
_FIELDS = {
    "ColorCMYK": {"Cyan": "CMYK_C", "Magenta": "CMYK_M", "Yellow": "CMYK_Y", "Black": "CMYK_K"},
    "ColorRGB": {"R": "RGB_R", "G": "RGB_G", "B": "RGB_B"},
    "ColorCIELab": {"L": "LAB_L", "A": "LAB_A", "B": "LAB_B"},
    "ColorCIEXYZ": {"X": "XYZ_X", "Y": "XYZ_Y", "Z": "XYZ_Z"},
}
_FIELDS["ColorCMYKPlusN"] = _FIELDS["ColorCMYK"]
_DEVICE_VALUES = ("ColorCMYK", "ColorCMYKPlusN", "ColorRGB")
_USUAL_STEP = "10"

Cells = dict[str, str]


def cxf_tables(name: str, text: str) -> list[Table]:
    root = _parse(name, text)
    objects = root.findall("Resources/ObjectCollection/Object")
    if root.tag != "CxF" or not objects:
        raise UserError(f"{name}: XML, but not CxF3 with a collection of objects")
    specifications = {each.get("Id"): each for each in root.iter("ColorSpecification")}
    groups: dict[tuple[str, ...], list[tuple[int, Cells]]] = {}
    empty = []
    for patch in objects:
        line = int(patch.attrib[_LINE])
        values = _values(f"{name}, line {line}", patch, specifications)
        for notes, cells in values.items():
            kind = (patch.get("ObjectType", ""), *notes)
            groups.setdefault(kind, []).append((line, _labels(patch) | cells))
        if not values:
            empty.append(line)
    tables = [_table(name, rows, list(kind[1:])) for kind, rows in groups.items()]
    if not tables:
        raise UserError(f"{name}: its objects have no CMYK, RGB, Lab, XYZ or spectra")
    if empty:
        tables[0].warnings.append(
            f"{name}, line {empty[0]}: left out {len(empty)} object(s) without values, from here on"
        )
    return tables


def _parse(name: str, text: str) -> Element:
    """The tree, without namespace prefixes."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    if body.count("<") > 2 * MAX_ELEMENTS:
        raise UserError(f"{name}: more than the limit of {MAX_ELEMENTS:,} XML elements")

    def start(tag: str, attributes: dict[str, str]) -> None:
        attributes[_LINE] = str(parser.CurrentLineNumber + skipped)
        builder.start(tag.rpartition(":")[2], attributes)

    def refuse_entity(*_: object) -> None:
        line = parser.CurrentLineNumber + skipped
        raise UserError(f"{name}, line {line}: XML entities are not expanded; CxF needs none")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise UserError(
            f"{name}, line {error.lineno + skipped}: broken XML: {expat.ErrorString(error.code)}"
        ) from error
    return builder.close()


def _labels(patch: Element) -> Cells:
    """i1Profiler pairs "Target12" with "M0_Measurement12", and gives both their place."""
    tags = {tag.get("Name"): tag.get("Value", "") for tag in patch.iter("Tag")}
    name, page = patch.get("Name", "")[:100], tags.get("Page", "1")
    place = tags.get("SampleName", "")
    if place and page not in ("1", "0", "-1"):
        place = f"page {page} {place}"
    row, column = tags.get("Row"), tags.get("Column")
    serial = re.search(r"\d+$", name)
    return {
        "SAMPLE_LOC": place,
        "POSITION": f"page {page} row {row} column {column}" if row and column else "",
        "SAMPLE_NAME": name,
        "SAMPLE_ID": serial[0] if serial else "",
    }


def _values(
    where: str, patch: Element, specifications: dict[str | None, Element]
) -> dict[tuple[str, ...], Cells]:
    """The object's cells, for each measurement condition that it was read under."""
    device: Cells = {}
    readings: dict[str, tuple[list[str], Cells]] = {}
    for value in (*patch.findall("DeviceColorValues/*"), *patch.findall("ColorValues/*")):
        names = _FIELDS.get(value.tag, {})
        cells = {field: value.findtext(tag, "").strip() for tag, field in names.items()}
        if value.tag in _DEVICE_VALUES:
            spots = (each.findtext("Percentage", "") for each in value.iter("SpotColor"))
            device |= cells | {f"SPOT_{n}": spot for n, spot in enumerate(spots, 1)}
            continue
        specification = specifications.get(value.get("ColorSpecification"), Element("none"))
        if value.tag == "ReflectanceSpectrum":
            cells = _spectrum(where, value, specification)
        if cells:
            lamp = specification.findtext(".//DeviceIllumination") or patch.get("ObjectType", "")
            notes, merged = readings.setdefault(lamp.strip()[:2], ([], {}))
            viewing = _viewing(specification) if names else []
            # The same colour may be given for several illuminants.
            if not names or not cells.keys() & merged.keys() or _is_standard(viewing):
                merged |= cells
                notes[:] = viewing or notes
    found = {
        (f"MEASUREMENT_CONDITION {lamp}", *notes): device | cells
        for lamp, (notes, cells) in readings.items()
    }
    return found or ({(): device} if device else {})


def _viewing(specification: Element) -> list[str]:
    texts = {tag: specification.findtext(f".//{tag}") for tag in ("Illuminant", "Observer")}
    return [f"{tag} {text.strip()}" for tag, text in texts.items() if text]


def _is_standard(viewing: list[str]) -> bool:
    return viewing == ["Illuminant D50", "Observer 2_Degree"]


def _spectrum(where: str, value: Element, specification: Element) -> Cells:
    stated = specification.find(".//WavelengthRange")
    settings = {**({} if stated is None else stated.attrib), **value.attrib}
    start = parse_number(settings.get("StartWL", ""))
    step = parse_number(settings.get("Increment", _USUAL_STEP))
    if not start or not step or start < 200 or step < 0.1:
        raise UserError(f"{where}: the spectrum has no usable StartWL and Increment")
    numbers = (value.text or "").split()
    return {f"NM_{start + n * step:g}": number for n, number in enumerate(numbers)}


def _table(name: str, rows: list[tuple[int, Cells]], notes: list[str]) -> Table:
    fields = list(dict.fromkeys(field for _, cells in rows for field in cells))
    table = Table(name, fields, notes=notes)
    for line, cells in rows:
        table.add(line, [cells.get(field, "") for field in fields])
    return table
