"""Proofing: the input space that holds another press's colours, and the table into it."""

from dataclasses import dataclass

import numpy as np

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import even_mesh
from microrip.colour.model.fitting import Model
from microrip.errors import UserError
from microrip.rom import Section
from microrip.rom_input import PROOF, PROOF_LAYOUT, WIDENING_UNIT, widening_matrix

_NODES = 13


@dataclass(frozen=True, eq=False)
class Proof:
    press: Model
    widening: np.ndarray
    section: Section

    def lab(self, channels: Floats, absolute: bool) -> Floats:
        to_srgb = np.linalg.inv(widening_matrix(self.widening))
        lab = cie.xyz_to_lab(cie.decode_srgb(channels) @ (cie.SRGB_TO_XYZ @ to_srgb).T)
        return cie.absolute_on(self.press.printer.paper, lab) if absolute else lab


def plan_proof(press: Model) -> Proof:
    """The LUT's three inputs become sRGB widened just enough to hold all that the press prints."""
    if press.printer.inks != "CMYK":
        raise UserError(f"{press.source}: a proof needs a CMYK press, not {press.printer.inks}")
    xyz = cie.lab_to_xyz(press.printer.relative_lab(even_mesh(_NODES, 4)))
    light, grey = xyz @ cie.XYZ_TO_SRGB.T, xyz[..., 1:2]
    # A little is forgiven, or the noise in a model's whites and blacks would decide.
    beyond = np.maximum(-0.0005 - light, light - 1.005).clip(0)
    needed = (beyond / (np.abs(light - grey) + 1e-9)).reshape(-1, 3).max(axis=0)
    widening = np.ceil(np.minimum(needed, 0.6) * WIDENING_UNIT).astype(int)
    channels = np.clip(cie.encode_srgb(light @ widening_matrix(widening).T), 0, 1)
    fields = {"widening": widening, "nodes": _NODES, "table": np.rint(channels * 4080)}
    return Proof(press, widening, Section(PROOF, "", PROOF_LAYOUT.build(fields)))
