"""A recipe's LUT: its grid, its nodes, and the promises that they keep."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from microrip.building import grids
from microrip.building.measured_table import MeasuredTable
from microrip.building.operator_table import operator_amounts
from microrip.building.recipe import Recipe
from microrip.colour.cie import Floats
from microrip.colour.lattice import mesh
from microrip.colour.separation.ink_limit import hold_to_limit
from microrip.colour.separation.node_fitting import round_nodes
from microrip.rom import Lut
from microrip_firmware.rom_format import LANES

_DRAFT_NODES = 9


@dataclass(frozen=True, eq=False)
class LutPlan:
    recipe: Recipe
    inks: str
    limit: float  # 1 is one solid
    curve_sets: Sequence[Floats]
    look: Callable[[Floats], Floats]
    measured: MeasuredTable | None  # None for an operator's table
    draft: bool

    def make(self, refining: Callable[[float], None]) -> Lut:
        """`refining` is told the share of that last and longest step that is done."""
        grid, separation = self.recipe.grid, self.recipe.separation
        positions = self._positions()
        densities = mesh(positions).astype(float)
        tones = self._tones(densities)
        pinned = np.zeros(densities.shape[:3], bool)
        pinned[0, 0, 0] = pinned[-1, -1, -1] = True
        if anchor := self._anchor():
            pinned |= np.all(densities == 255 - np.array(anchor), axis=-1)
        if self._white_is_bare():
            tones[0, 0, 0] = 0

        if self.measured and (separation.method, separation.inversion) == ("direct", "newton"):
            if not self.draft:
                tones = self.measured.refined(
                    positions, grid.interpolation, tones, pinned, refining
                )
            flat = tones.reshape(pinned.size, -1)
            nodes = round_nodes(self.measured.separation.gamut, flat).reshape(tones.shape)
        else:
            nodes = np.rint(255 * tones).astype(int)
        if self._black_text():
            positions, nodes = _with_black_corner(positions, nodes)
        nodes = hold_to_limit(nodes, 255, self.curve_sets, self.limit)
        nodes = np.pad(nodes, [(0, 0)] * 3 + [(0, LANES - len(self.inks))])
        return Lut.on_grid(positions, nodes, grid.interpolation)

    def _tones(self, densities: Floats) -> Floats:
        if self.measured:
            return self.measured.tones(densities)
        keys, black_curve = self.recipe.operator, self.recipe.separation.black_curve
        return operator_amounts(keys, black_curve, self.inks, self.look(1 - densities / 255))

    def _anchor(self) -> list[int] | None:
        grid = self.recipe.grid
        if self.measured is None and grid.spacing in (None, "anchored") and not grid.positions:
            return grid.anchor or self.recipe.operator.highlight
        return grid.anchor

    def _positions(self) -> list[np.ndarray]:
        grid = self.recipe.grid
        nodes = min(grid.nodes, _DRAFT_NODES) if self.draft else grid.nodes
        if self._black_text():
            nodes = max(nodes - 1, 2)  # leaves room for the black corner
        if grid.positions:
            return [np.array(grid.positions)] * 3
        if anchor := self._anchor():
            return [grids.anchored_positions(nodes, 255 - value) for value in anchor]
        if grid.spacing == "even" or self.draft or self.measured is None:
            return [grids.even_positions(nodes)] * 3
        # The three axes share their positions, so that greys run through nodes.
        return [grids.uneven_positions(nodes, self.measured.bending())] * 3

    def _black_text(self) -> bool:
        return self.recipe.separation.black_text and self.inks == "CMYK"

    def _white_is_bare(self) -> bool:
        """Only a darker white and a proof of another paper put ink on white."""
        gamut = self.recipe.gamut
        shows_paper = self.recipe.input.proof and gamut.intent == "absolute"
        return self.measured is None or not (gamut.darker_white or shows_paper)


def _with_black_corner(
    positions: list[np.ndarray], nodes: np.ndarray
) -> tuple[list[np.ndarray], np.ndarray]:
    """A further node at 254 on each axis leaves the last corner to exact black, which gets K."""
    spread = [
        [*range(len(axis) - 1), *[len(axis) - 1] * (1 + (254 not in axis))] for axis in positions
    ]
    nodes = nodes[np.ix_(*spread)]
    nodes[-1, -1, -1] = 0, 0, 0, 255
    return [np.union1d(axis, [254]) for axis in positions], nodes
