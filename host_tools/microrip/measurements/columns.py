"""What each column holds, from the many spellings of its name."""

import re
from dataclasses import dataclass, field

from microrip.errors import UserError
from microrip.measurements.table import Table
from microrip.text import quoted

GROUPS = {
    "CMY": ("C", "M", "Y"),
    "RGB": ("R", "G", "B"),
    "Lab": ("L*", "a*", "b*"),
    "XYZ": ("XYZ_X", "XYZ_Y", "XYZ_Z"),
    "densities": ("D_RED", "D_GREEN", "D_BLUE"),
}
_SPELLINGS = {
    "C": "CMYKC CMYC CYAN",
    "M": "CMYKM CMYM MAGENTA M",
    "Y": "CMYKY CMYY YELLOW",
    "K": "CMYKK GRAYK GREYK KK BLACK K",
    "W": "GRAYW GREYW WW",
    "R": "RGBR RED R",
    "G": "RGBG GREEN G",
    "B": "RGBB BLUE",
    "L*": "LABL LABL* CIELABL CIEL CIEL* LSTAR L* L",
    "a*": "LABA LABA* CIELABA CIEA CIEA* ASTAR A* A",
    "b*": "LABB LABB* CIELABB CIEB CIEB* BSTAR B*",
    "XYZ_X": "XYZX CIEX X",
    "XYZ_Y": "XYZY CIEY",
    "XYZ_Z": "XYZZ CIEZ Z",
    "D_RED": "DRED DENSITYRED DENSITYR DENSITYC DENSITYCYAN DC DR",
    "D_GREEN": "DGREEN DENSITYGREEN DENSITYG DENSITYM DENSITYMAGENTA DM DG",
    "D_BLUE": "DBLUE DENSITYBLUE DENSITYB DENSITYY DENSITYYELLOW DY DB",
    "D_VIS": "DVIS DENSITYVISUAL DENSITYV DENSITYK DENSITYBLACK DENSITY DK DV",
    "illuminant": "ILLUMINANT",
    "observer": "OBSERVER OBSERVERANGLE",
    "condition": "MEASUREMENTMODE MEASUREMENTCONDITION",
}
_ROLES = {spelling: role for role, line in _SPELLINGS.items() for spelling in line.split()}
# The letters that two groups share, and where each may belong.
_SHARED = {"B": (("Lab", 2), ("RGB", 2)), "Y": (("XYZ", 1), ("CMY", 2)), "C": (("CMY", 0),)}
_BAND = re.compile(
    r"(?:SPECTRAL|SPECTRUM|SPECT?|REFLECTANCE|REFL?|WAVELENGTH|LAMBDA|WL|NM|PCT|DEC|[RS\u039b])*"
    r"(\d{3,4}(?:\.\d+)?)(?:NM)?",
    re.ASCII,
)
_FEWEST_BANDS = 6
# Columns that may name a patch, the most telling first.
_LABELS = (
    re.compile(r"(?:SAMPLE|PATCH)?(?:LOC|LOCATION|POSITION)"),
    re.compile(r"(?:SAMPLE|PATCH|COLOU?R)?NAME|PATCH|SAMPLE|LABEL"),
    re.compile(r".+NAME"),
    re.compile(r"(?:SAMPLE|PATCH)?(?:ID|NO\.?|NR\.?|NUMBER|INDEX|#)"),
)
_MULTICHANNEL = re.compile(
    r"(?:([0-9A-F]{1,2}CLR|PC\d+|MCH\w)_\d+|((?:CMY|RGB)(?!K?_)[A-Z12]+)_[12]?[A-Z])", re.IGNORECASE
)
_FURTHER_INK = re.compile(r"ORANGE|VIOLET|O|LC|LM|LK|LIGHT(?:CYAN|MAGENTA|BLACK)|SPOT\d+")


@dataclass
class Columns:
    roles: dict[str, list[int]] = field(default_factory=dict)
    bands: list[tuple[float, int]] = field(default_factory=list)  # nanometres, column
    band_pairs: list[int] = field(default_factory=list)  # a wavelength here, its value next
    labels: list[int] = field(default_factory=list)
    other_inks: str = ""  # why the inks are unsupported

    def one(self, table: Table, role: str) -> int | None:
        """The role's column, unless it is absent or blank. Copies must agree."""
        filled = [column for column in self.roles.get(role, []) if any(table.texts(column))]
        for other in filled[1:]:
            if table.texts(other) != table.texts(filled[0]):
                raise UserError(
                    f"{table.source}: columns {filled[0] + 1} ({quoted(table.fields[filled[0]])}) "
                    f"and {other + 1} ({quoted(table.fields[other])}) could both be {role}; "
                    "remove one, or use names such as CMYK_Y, RGB_B, XYZ_Y and LAB_B"
                )
        return filled[0] if filled else None

    def group(self, table: Table, name: str) -> list[int] | None:
        """One stray column is no group, but two of three have lost their fellow."""
        found = {role: self.one(table, role) for role in GROUPS[name]}
        missing = [role for role, column in found.items() if column is None]
        if len(missing) == 1:
            raise UserError(f"{table.source}: the {name} values lack a column for {missing[0]}")
        return None if missing else [column for column in found.values() if column is not None]


def find_columns(fields: list[str]) -> Columns:
    keys = [_key(name) for name in fields]
    columns = Columns()
    for index, key in enumerate(keys):
        if key in _ROLES:
            columns.roles.setdefault(_ROLES[key], []).append(index)
        elif (band := _BAND.fullmatch(key)) and 200 <= float(band[1]) <= 2500:
            columns.bands.append((float(band[1]), index))
        elif key in ("SPECTRALDEC", "SPECTRALPCT") and keys[index - 1 : index] == ["SPECTRALNM"]:
            columns.band_pairs.append(index - 1)
    if len(columns.bands) < _FEWEST_BANDS:
        columns.bands = []
    _place_shared_letters(columns.roles, fields, keys)
    for label in _LABELS:
        matching = (index for index, key in enumerate(keys) if label.fullmatch(key))
        columns.labels += [index for index in matching if index not in columns.labels]
    columns.other_inks = _other_inks(fields, keys, "M" in columns.roles)
    return columns


def is_header(cells: list[str]) -> bool:
    columns = find_columns(cells)
    values = columns.roles.keys() - {"illuminant", "observer", "condition"}
    named = len(values) + bool(columns.labels)
    return bool(named > 1 or columns.bands or columns.band_pairs or columns.other_inks)


def _key(name: str) -> str:
    """Units and remarks in brackets go: "L* (D50)" is "L*", and "380,5 nm" is "380.5NM"."""
    name = re.sub(r"[(\[](?!\d{3})[^)\]]*[)\]]", "", name[:80].upper())
    return re.sub(r"[\s_%()\[\]:-]", "", name).replace(",", ".")


def _place_shared_letters(roles: dict[str, list[int]], fields: list[str], keys: list[str]) -> None:
    """A bare B, Y or C belongs to the group that it stands in, or else to the one that lacks it."""
    for letter, homes in _SHARED.items():
        free = [index for index, key in enumerate(keys) if key == letter]
        wanting = {}
        for name, place in homes:
            role = GROUPS[name][place]
            mates = {i - place: roles[r] for i, r in enumerate(GROUPS[name]) if r in roles}
            if mates and role not in roles:
                wanting[role] = mates
        if letter == "B" and len(wanting) == 2 and len({fields[index] for index in free}) == 2:
            roles["B"] = [index for index in free if "B" in fields[index]]
            roles["b*"] = [index for index in free if "b" in fields[index]]
            continue
        for role, mates in list(wanting.items()):
            inside = [i for i in free if all(i + step in at for step, at in mates.items())]
            if len(inside) == 1:
                roles[role] = inside
                free.remove(inside[0])
                del wanting[role]
        for role in wanting:
            if len(free) >= len(wanting):
                roles[role] = free


def _other_inks(fields: list[str], keys: list[str], has_process_inks: bool) -> str:
    channels = [name for name in fields if _MULTICHANNEL.fullmatch(name)]
    if channels:
        return f"{len(channels)} inks ({quoted(channels[0])} to {quoted(channels[-1])})"
    further = [name for name, key in zip(fields, keys, strict=True) if _FURTHER_INK.fullmatch(key)]
    return f"a further ink, {quoted(further[0])}" if further and has_process_inks else ""
