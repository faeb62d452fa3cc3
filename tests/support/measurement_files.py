"""One small chart, written in each format that measurements come in."""

import struct

import numpy as np

from microrip.measurements import parse_measurements

FIELDS = ["SAMPLE_NAME", "CMYK_C", "CMYK_M", "CMYK_Y", "CMYK_K", "LAB_L", "LAB_A", "LAB_B"]
ROWS = [
    ["A1", "0", "0", "0", "0", "95.1", "1.5", "-6.2"],
    ["A2", "100", "0", "0", "0", "56.3", "-34.9", "-52.5"],
    ["A3", "0", "12.5", "0", "0", "88.4", "9.25", "-7.5"],
    ["B1", "20", "30", "100", "40", "45.5", "3.1", "44.3"],
    ["B2", "0", "0", "0", "0", "94.8", "1.4", "-6.1"],
]
NAMES = tuple(row[0] for row in ROWS)
DEVICE = np.array([row[1:5] for row in ROWS], float) / 100
LAB = np.array([row[5:] for row in ROWS], float)


def read(*contents):
    """The files are called f1, f2 and so on."""
    encoded = (text.encode() if isinstance(text, str) else text for text in contents)
    return parse_measurements([(f"f{n}", data) for n, data in enumerate(encoded, 1)])


def assert_is_the_chart(measurements, warnings=0):
    assert (measurements.inks, measurements.names) == ("CMYK", NAMES)
    np.testing.assert_allclose(measurements.device, DEVICE)
    np.testing.assert_allclose(measurements.lab, LAB)
    assert len(measurements.warnings) == warnings, measurements.warnings


def sheet(fields=FIELDS, rows=ROWS, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in (fields, *rows))


def cgats(fields=FIELDS, rows=ROWS, keywords="", kind="CGATS.17", delimiter="\t"):
    """Without keywords, the first row is on line 9."""
    header, body = sheet(fields, rows, delimiter).split("\n", 1)
    return (
        f'{kind}\nORIGINATOR "Müller, 40 l/cm ± 2"\n{keywords}\n'
        f"BEGIN_DATA_FORMAT\n{header}\nEND_DATA_FORMAT\n"
        f"NUMBER_OF_SETS {len(rows)}\nBEGIN_DATA\n{body}END_DATA\n"
    )


def only(*columns):
    return [FIELDS[c] for c in columns], [[row[c] for c in columns] for row in ROWS]


def element(name, tags, values, specification=""):
    inner = "".join(f"<cc:{t}>{v}</cc:{t}>" for t, v in zip(tags, values, strict=True))
    return f'<cc:{name} ColorSpecification="{specification}">{inner}</cc:{name}>'


def cxf_object(kind, name, device="", colour="", place=""):
    return (
        f'<cc:Object ObjectType="{kind}" Name="{name}"><cc:ColorValues>{colour}</cc:ColorValues>'
        f"<cc:DeviceColorValues>{device}</cc:DeviceColorValues><cc:TagCollection>"
        f'<cc:Tag Name="SampleName" Value="{place}"/></cc:TagCollection></cc:Object>\n'
    )


def cxf_inks(values):
    return element("ColorCMYK", ("Cyan", "Magenta", "Yellow", "Black"), values)


def cxf_file(objects, specifications=""):
    """The first object is on line 3."""
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<cc:CxF xmlns:cc="urn:cxf"><cc:Resources>'
        f"<cc:ObjectCollection>\n{''.join(objects)}</cc:ObjectCollection>"
        f"<cc:ColorSpecificationCollection>{specifications}</cc:ColorSpecificationCollection>"
        "</cc:Resources></cc:CxF>\n"
    )


def cxf(conditions=("M0",), places=True):
    """As i1Profiler writes it, with the targets apart from the readings, and in another order."""
    objects = []
    for condition in conditions:
        kind = f"{condition}_Measurement"
        for n, row in enumerate(ROWS, 1):
            lab = element("ColorCIELab", "LAB", row[5:] if condition != "M2" else (50, 0, 0))
            objects.append(cxf_object(kind, f"{kind}{n}", colour=lab, place=row[0] * places))
    for n, row in reversed(list(enumerate(ROWS, 1))):
        objects.append(cxf_object("Target", f"Target{n}", cxf_inks(row[1:5]), "", row[0] * places))
    return cxf_file(objects)


def profile(tags, space=b"CMYK"):
    """An ICC profile of a printer, with just these tags."""
    table, body = b"", b""
    start = 132 + 12 * len(tags)
    for signature, data in tags.items():
        table += struct.pack(">4sII", signature, start + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    connection = b"Lab " if space == b"CMYK" else b"XYZ "
    header = struct.pack(
        ">I4xI4s4s4s12x4s", start + len(body), 0x02400000, b"prtr", space, connection, b"acsp"
    )
    return header.ljust(128, b"\0") + struct.pack(">I", len(tags)) + table + body


def text_tag(text):
    return b"text\0\0\0\0" + text.encode() + b"\0"
