"""A printer model from an ICC profile, read through LittleCMS."""

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageCms

from microrip.colour import cie
from microrip.colour.cie import Floats
from microrip.colour.lattice import along_axes, even_mesh, hat_weights, mesh
from microrip.colour.model.fitting import Model
from microrip.colour.model.printer import TABLE_NODES, Printer, even_tone_curves
from microrip.errors import UserError

# The inks, Pillow's mode, and whether the full value is paper, by colour space.
_SPACES = {"CMYK": ("CMYK", "CMYK", False), "RGB ": ("RGB", "RGB", True), "GRAY": ("K", "L", True)}
# Pillow hands back 8-bit Lab. Fitting the table to many more samples averages that rounding out.
_SAMPLES = {1: 256, 3: 129, 4: 41}
_GREY_NODES = 33


def _transform(
    source: ImageCms.ImageCmsProfile, target: ImageCms.ImageCmsProfile, *modes: str
) -> ImageCms.ImageCmsTransform:
    intent = ImageCms.Intent.RELATIVE_COLORIMETRIC
    return ImageCms.buildTransform(
        source, target, modes[0], modes[1], intent, ImageCms.Flags.NOOPTIMIZE
    )


def _apply(transform: ImageCms.ImageCmsTransform, values: np.ndarray) -> np.ndarray:
    """Pillow's raw Lab has signed a and b."""
    count = values.size // values.shape[-1]
    image = Image.frombytes(transform.input_mode, (count, 1), values.astype(np.uint8).tobytes())
    return np.frombuffer(transform.apply(image).tobytes(), np.uint8).reshape(*values.shape[:-1], -1)


def profile_model(source: str, data: bytes) -> Model:
    try:
        return _read(source, ImageCms.ImageCmsProfile(io.BytesIO(data)))
    except (OSError, ImageCms.PyCMSError) as error:
        raise UserError(f"{source}: not a usable ICC profile: {error}") from error


def _read(source: str, profile: ImageCms.ImageCmsProfile) -> Model:
    header = profile.profile
    if header.device_class != "prtr":
        raise UserError(f"{source}: not a printer's profile (its class is {header.device_class!r})")
    if header.xcolor_space not in _SPACES:
        space = header.xcolor_space.strip()
        raise UserError(f"{source}: a profile must be CMYK, RGB or grey, not {space!r}")
    inks, mode, additive = _SPACES[header.xcolor_space]
    connection = ImageCms.ImageCmsProfile(ImageCms.createProfile("LAB"))
    to_lab = _transform(profile, connection, mode, "LAB")

    def sample(axes: Sequence[Floats]) -> Floats:
        values = mesh([np.rint(255 * (1 - a if additive else a)).astype(np.uint8) for a in axes])
        raw = _apply(to_lab, values)
        return np.concatenate([raw[..., :1] / 2.55, raw[..., 1:].view(np.int8)], -1)

    count = len(inks)
    curves = even_tone_curves(count, sample)
    tones = np.linspace(0, 1, curves.shape[1])
    nodes = np.linspace(0, 1, min(TABLE_NODES[count], _GREY_NODES))
    axes, projections = [], []
    for curve in curves:
        amounts = np.interp(np.linspace(0, 1, _SAMPLES[count]), tones, curve)
        axes.append(np.unique(np.rint(255 * amounts)) / 255)
        projections.append(_projection(np.interp(axes[-1], curve, tones), nodes))
    table = along_axes(projections, sample(axes))
    if table.flat[0] < table[..., 0].min() + 5:
        raise UserError(f"{source}: in this profile ink does not darken the paper")
    white = header.media_white_point
    paper = cie.xyz_to_lab(white[0] if white and white[0][1] > 0.05 else cie.D50)
    printer = Printer(inks, curves, cie.absolute_on(paper, table))
    return Model(printer, source, _ink_limit(connection, profile) if inks == "CMYK" else None)


def _projection(places: Floats, nodes: Floats) -> Floats:
    """[node, sample]: least squares, but with bare and solid taken as they are."""
    hats = hat_weights(places, nodes)
    ends = np.eye(len(places))[[0, -1]]
    # The slight stiffness settles any node that has no sample near it.
    bends = 0.01 * np.diff(np.eye(len(nodes)), 2, axis=0)
    system = np.vstack([hats, bends])
    wanted = np.eye(len(system), len(places)) - system[:, [0, -1]] @ ends
    return np.vstack([ends[0], np.linalg.lstsq(system[:, 1:-1], wanted)[0], ends[1]])


def _ink_limit(
    connection: ImageCms.ImageCmsProfile, profile: ImageCms.ImageCmsProfile
) -> float | None:
    """The most ink that the profile's own separation uses, if it has one."""
    try:
        to_inks = _transform(connection, profile, "LAB", "CMYK")
    except ImageCms.PyCMSError:
        return None
    shadows = np.rint(even_mesh(17, 3) * [96, 64, 64] - [0, 32, 32]).astype(int) % 256
    return float(np.rint(_apply(to_inks, shadows).sum(axis=-1).max() / 2.55))
