"""A table's readings: Lab under D50 and 2 degrees, from whatever it holds, and densities."""

import numpy as np

from microrip.colour.cie import xyz_to_lab
from microrip.errors import UserError
from microrip.measurements.columns import Columns
from microrip.measurements.conditions import other_viewing
from microrip.measurements.patches import Floats
from microrip.measurements.spectra import NEEDED_RANGE, WIDEST_STEP, covers_visible, spectra_to_xyz
from microrip.measurements.table import Table

_BRIGHTEST = 2.5  # times a perfect white, which brighteners and fluorescent inks exceed
_NOISE = 0.05  # below zero, in a reading of black
_AGREEMENT = 1.0  # median dE76 between a file's own colours and those of its spectra
_BLUEST_PAPER = -15  # b*; brighteners reach about -12, and D65's white is -19


def read_lab(table: Table, columns: Columns) -> Floats | None:
    """The file's own Lab or XYZ, unless its spectra show or it says that they are otherwise."""
    stated, spectral = _stated_lab(table, columns), _spectral_lab(table, columns)
    viewing = other_viewing(table, columns)
    if stated is None:
        if spectral is None and (columns.bands or columns.band_pairs):
            raise UserError(
                f"{table.source}: the spectra must cover {NEEDED_RANGE[0]} to {NEEDED_RANGE[1]} nm "
                f"in steps of at most {WIDEST_STEP}, with readings in them"
            )
        return spectral
    if spectral is None:
        if viewing:
            raise UserError(
                f"{table.source}: its colours are for {viewing}, and it has no spectra to convert; "
                "export it again for D50 and 2 degrees, or with spectra"
            )
        return stated
    if viewing:
        table.warnings.append(f"{table.source}: its colours are for {viewing}; used its spectra")
        return spectral
    if (gap := np.median(np.linalg.norm(stated - spectral, axis=1))) > _AGREEMENT:
        table.warnings.append(
            f"{table.source}: its colours are {gap:.1f} dE76 from what its spectra give for D50 "
            "and 2 degrees; used its spectra"
        )
        return spectral
    return stated


def read_densities(table: Table, columns: Columns) -> Floats | None:
    """Through the red, green and blue filters, then the visual one, as far as present."""
    used = columns.group(table, "densities") or []
    if (visual := columns.one(table, "D_VIS")) is not None:
        used.append(visual)
    if not used or not (values := table.numbers(used)).any():
        return None
    return table.within(used, values, -1, 8)


def _stated_lab(table: Table, columns: Columns) -> Floats | None:
    # Charts that have not been read yet carry columns of zeros.
    if (used := columns.group(table, "Lab")) and (lab := table.numbers(used)).any():
        table.within(used[:1], lab[:, :1], -1, 120)
        return table.within(used, lab, -200, 200)
    if (used := columns.group(table, "XYZ")) and (xyz := table.numbers(used)).any():
        lab = xyz_to_lab(_fractions(table, used, xyz))
        lightest = lab[np.argmax(lab[:, 0])]
        if lightest[0] > 80 and lightest[2] < _BLUEST_PAPER:
            table.warnings.append(
                f"{table.source}: the lightest patch is very blue (b* {lightest[2]:.0f}); "
                "XYZ must be for D50, and these may be for D65"
            )
        return lab
    return None


def _spectral_lab(table: Table, columns: Columns) -> Floats | None:
    bands = columns.bands or _paired_bands(table, columns.band_pairs)
    bands = sorted(band for band in bands if any(table.texts(band[1])))
    if not bands:
        return None
    wavelengths, used = np.array([nm for nm, _ in bands]), [column for _, column in bands]
    for twice in wavelengths[1:][np.diff(wavelengths) < 0.01][:1]:
        raise UserError(f"{table.source}: two columns hold the band at {twice:g} nm")
    if not covers_visible(wavelengths) or not (values := table.numbers(used)).any():
        return None
    return xyz_to_lab(spectra_to_xyz(wavelengths, _fractions(table, used, values)))


def _paired_bands(table: Table, pairs: list[int]) -> list[tuple[float, int]]:
    wavelengths = table.within(pairs, table.numbers(pairs), 200, 2500)
    for index, place in np.argwhere(wavelengths != wavelengths[0])[:1]:
        raise table.bad_cell(index, pairs[place], "differs from the first row's")
    return [(nm, column + 1) for nm, column in zip(wavelengths[0], pairs, strict=True)]


def _fractions(table: Table, used: list[int], values: Floats) -> Floats:
    scale = table.scale(used, values, {1: _BRIGHTEST, 100: 100 * _BRIGHTEST})
    return table.within(used, values, -_NOISE * scale, _BRIGHTEST * scale) / scale
