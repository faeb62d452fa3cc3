"""The recipe: every choice that goes into a ROM. docs/recipes.md describes each key."""

from itertools import pairwise
from operator import attrgetter
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from microrip.halftones import DEFAULT_HALFTONES, HALFTONE_NAMES
from microrip.rom import Sharpen
from microrip.toml_keys import Table, require_key
from microrip_firmware.rom_format import NAME_BYTES

FORMAT = 1
MOST_NODES = 33


def _rising_inputs(points: list[list[float]]) -> list[list[float]]:
    if any(first[0] >= second[0] for first, second in pairwise(points)):
        raise ValueError("each point must lie to the right of the one before")
    return points


def _known_halftone(name: str) -> str:
    if name not in HALFTONE_NAMES:
        raise ValueError(f"no halftone is called {name!r}; there are {', '.join(HALFTONE_NAMES)}")
    return name


def _node_densities(positions: list[int]) -> list[int]:
    if positions[0] != 0 or positions[-1] != 255 or sorted(set(positions)) != positions:
        raise ValueError("must rise from 0 to 255")
    return positions


Fraction = Annotated[float, Field(ge=0, le=1)]
Percent = Annotated[float, Field(ge=0, le=100)]
Change = Annotated[float, Field(ge=-100, le=100)]
Byte = Annotated[int, Field(ge=0, le=255)]
Rgb = Annotated[list[Byte], Field(min_length=3, max_length=3)]
Dots = Annotated[list[Percent], Field(min_length=4, max_length=4)]
File = Annotated[str, Field(min_length=1, pattern=r"^[^\x00]*$")]
Files = Annotated[list[File], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)]
Power = Annotated[float, Field(ge=0.1, le=10)]
Point = Annotated[list[Fraction], Field(min_length=2, max_length=2)]
Points = Annotated[list[Point], Field(min_length=2, max_length=64), AfterValidator(_rising_inputs)]
Positions = Annotated[
    list[Byte], Field(min_length=2, max_length=MOST_NODES), AfterValidator(_node_densities)
]


class PrinterKeys(Table):
    measurements: Files = Field(default=[])
    profile: File | None = None
    model: Literal["regression", "lattice"] = "regression"
    inks: Literal["K", "CMY", "CMYK", "RGB"] | None = None
    ink_limit: Annotated[float, Field(ge=20, le=400)] | None = None

    @model_validator(mode="after")
    def _one_source(self) -> "PrinterKeys":
        require_key(
            not (self.measurements and self.profile), "profile", "cannot go with measurements"
        )
        return self


class InputKeys(Table):
    look: File | None = None
    proof: Files = Field(default=[])


class SeparationKeys(Table):
    method: Literal["direct", "virtual-rgb", "operator"] = "direct"
    inversion: Literal["newton", "halving", "neighbours"] = "newton"
    linearise: Literal["lab", "density", "none"] = "lab"
    black_curve: Power | Points = 3.0
    black_text: bool = False
    two_ink_limit: Annotated[float, Field(ge=20, le=200)] = 180.0
    gamma: Annotated[float, Field(ge=0.3, le=4)] | Literal["auto"] = "auto"
    black_share: Literal["proportional", "thirds"] = "proportional"


class GamutKeys(Table):
    intent: Literal["perceptual", "relative", "absolute"] = "perceptual"
    black_point_compensation: bool = False
    clip: Literal["nearest", "level", "sloped"] = "nearest"
    space: Literal["cielab", "cieluv"] = "cielab"
    darker_white: Annotated[float, Field(ge=0, le=0.5)] = 0.0
    margin_mm: Annotated[float, Field(ge=0, le=50)] = 0.0
    margin: Literal["grey", "black"] = "grey"


class GridKeys(Table):
    nodes: Annotated[int, Field(ge=2, le=MOST_NODES)] = 17
    spacing: Literal["even", "uneven", "anchored"] | None = None
    positions: Positions | None = None
    anchor: Rgb | None = None
    interpolation: Literal["tetrahedral", "prism", "trilinear", "weights", "diagonal"] = (
        "tetrahedral"
    )

    @model_validator(mode="after")
    def _suits_spacing(self) -> "GridKeys":
        require_key(not (self.positions and self.anchor), "anchor", "cannot go with positions")
        for key, spacing in (("positions", "uneven"), ("anchor", "anchored")):
            fits = not getattr(self, key) or self.spacing in (None, spacing)
            require_key(fits, key, f'needs spacing = "{spacing}"')
        return self


class SelectiveKeys(Table):
    hue: Literal["red", "yellow", "green", "cyan", "blue", "magenta"]
    tones: Literal["all", "light", "dark"] = "all"
    add: Annotated[list[Change], Field(min_length=4, max_length=4)]


class OperatorKeys(Table):
    highlight: Rgb = Field(default=[250, 250, 250])
    shadow: Rgb = Field(default=[5, 5, 5])
    tone_curve: Power | Points = 1.0
    tone_corrections: Annotated[list[Change], Field(min_length=3, max_length=3)] = Field(
        default=[0.0, 0.0, 0.0]
    )
    ucr: Annotated[float, Field(ge=-1, le=1)] = 0.25
    ucr_width: Annotated[float, Field(ge=0.05, le=1)] = 0.6
    black_width: Annotated[float, Field(ge=0.05, le=1)] = 1.0
    grey_balance: (
        Annotated[list[Annotated[float, Field(ge=10, le=90)]], Field(min_length=3, max_length=3)]
        | None
    ) = None
    selective: Annotated[list[SelectiveKeys], Field(max_length=64)] | None = None
    highlight_dots: Dots | None = None
    shadow_dots: Dots | None = None

    @model_validator(mode="after")
    def _shadow_is_darker(self) -> "OperatorKeys":
        darker = all(dark < light for dark, light in zip(self.shadow, self.highlight, strict=True))
        require_key(darker, "shadow", "must be darker than the highlight in R, G and B")
        return self


class CurveKeys(Table):
    name: Annotated[str, Field(pattern=rf"^[A-Za-z0-9][A-Za-z0-9._-]{{0,{NAME_BYTES - 1}}}$")]
    darkness: Annotated[float, Field(ge=-1, le=1)] = 0.0
    ramps: Files = Field(default=[])
    scanner: Files = Field(default=[])


class SharpenKeys(Table):
    amount: Annotated[float, Field(ge=0, le=8)] = Sharpen.amount
    radius: Annotated[int, Field(ge=1, le=2)] = Sharpen.radius
    threshold: Byte = Sharpen.threshold
    limit: Annotated[int, Field(ge=0, le=63)] = Sharpen.limit


class MaskingKeys(Table):
    target: Annotated[float, Field(ge=1, le=128)] = 35.0
    density_range: Annotated[float, Field(ge=1, le=4)] = 2.0
    most: Annotated[float, Field(ge=0, le=2)] = 0.6
    least: Annotated[float, Field(ge=-0.33, le=0)] = 0.0


class LaserKeys(Table):
    steps: Annotated[int, Field(ge=2, le=63)] = 32
    threshold: Annotated[float, Field(ge=0, le=0.9)] = 0.1
    min_pulse: Fraction = 0.1
    response: Power | Points = 1.0


class Recipe(Table):
    format: Literal[1] = 1
    halftones: Annotated[
        list[Annotated[str, AfterValidator(_known_halftone)]], Field(min_length=1)
    ] = Field(default=list(DEFAULT_HALFTONES))
    printer: PrinterKeys = PrinterKeys()
    input: InputKeys = InputKeys()
    separation: SeparationKeys = SeparationKeys()
    gamut: GamutKeys = GamutKeys()
    grid: GridKeys = GridKeys()
    operator: OperatorKeys = OperatorKeys()
    curves: Annotated[list[CurveKeys], Field(max_length=16)] = Field(default=[])
    sharpen: SharpenKeys = SharpenKeys()
    masking: MaskingKeys = MaskingKeys()
    laser: LaserKeys = LaserKeys()

    @property
    def files(self) -> list[str]:
        """Every file that it names."""
        names = [
            *self.printer.measurements,
            self.printer.profile,
            self.input.look,
            *self.input.proof,
        ]
        names += [name for curves in self.curves for name in (*curves.ramps, *curves.scanner)]
        return [name for name in names if name]

    def idle_keys(self) -> list[str]:
        """Those that differ from their defaults, and that the chosen method never reads."""
        virtual = ["separation.two_ink_limit", "separation.gamma", "separation.black_share"]
        measured = ["separation.inversion", "separation.linearise", "gamut.intent", "gamut.clip"]
        measured += ["gamut.space", "gamut.black_point_compensation", "gamut.darker_white"]
        unread = {
            "direct": ["operator", *virtual],
            "virtual-rgb": ["operator"],
            "operator": [*measured, *virtual],
        }[self.separation.method]
        return [key for key in unread if attrgetter(key)(self) != attrgetter(key)(Recipe())]

    @model_validator(mode="before")
    @classmethod
    def _proofs_are_colorimetric(cls, keys: Any) -> Any:
        match keys:
            case {"input": {"proof": [_, *_] | str()}} if isinstance(
                gamut := keys.get("gamut", {}), dict
            ):
                return keys | {"gamut": {"intent": "relative"} | gamut}
        return keys

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> "Recipe":
        names = [curves.name for curves in self.curves]
        require_key(len(set(names)) == len(names), "curves", "two sets have the same name")
        require_key(len(set(self.halftones)) == len(self.halftones), "halftones", "one is repeated")
        by_operator = self.separation.method == "operator"
        if self.input.proof:
            require_key(
                not by_operator, "input.proof", "needs a measured printer, not the operator"
            )
            require_key(not self.input.look, "input.look", "cannot go with a proof")
        require_key(
            self.grid.spacing != "anchored" or self.grid.anchor or by_operator,
            "grid.anchor",
            "an anchored grid needs its colour, such as [243, 242, 241]",
        )
        return self
