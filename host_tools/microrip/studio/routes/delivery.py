"""What leaves the studio: files to download, and a flashed board."""

import io

from flask import Blueprint, Response, send_file

from microrip.building import Build, Progress, recipe_text
from microrip.building.exports import icc_bytes
from microrip.errors import UserError
from microrip.flashing.contents import Contents
from microrip.flashing.installing import install
from microrip.heads import load_head, shipped_heads
from microrip.report import report_html
from microrip.rom import pack_rom
from microrip.studio.routes.asking import WithRecipe, asked, streamed, workspace
from microrip.studio.tasks import Json
from microrip.text import quoted

routes = Blueprint("delivery", __name__)

_STEM = "printer"


class Flash(WithRecipe):
    board: str
    head: str = ""  # none leaves the board its own
    replace_main: bool = False


def _rom(built: Build, progress: Progress) -> tuple[str, bytes]:
    return f"{_STEM}.rom", pack_rom(built.rom)


def _profile(built: Build, progress: Progress) -> tuple[str, bytes]:
    progress("Making the ICC profile", 0.8)
    return f"{_STEM}.icc", icc_bytes(built, _STEM)


def _report(built: Build, progress: Progress) -> tuple[str, bytes]:
    progress("Drawing the report", 0.8)
    return f"{_STEM}.html", report_html(built, f"{_STEM}.rom").encode()


_PRODUCTS = {"rom": _rom, "profile": _profile, "report": _report}


@routes.post("/make/recipe")
def make_recipe_file() -> Response:
    space, recipe = workspace(), asked(WithRecipe).recipe
    loose = [name for name in recipe.files if space.library.is_loose(name)]
    offer = space.offer(f"{_STEM}.toml", recipe_text(recipe).encode())
    return streamed(lambda progress: offer | {"needs": loose})


@routes.post("/make/bundle")
def make_bundle() -> Response:
    space, recipe = workspace(), asked(WithRecipe).recipe
    return streamed(lambda progress: space.offer(f"{_STEM}.zip", space.library.bundle(recipe)))


@routes.post("/make/<any(rom, profile, report):product>")
def make_product(product: str) -> Response:
    space, recipe, make = workspace(), asked(WithRecipe).recipe, _PRODUCTS[product]
    return streamed(
        lambda progress: space.offer(*make(space.builds.finished(recipe, progress), progress))
    )


@routes.get("/outputs/<ticket>")
def output(ticket: str) -> Response:
    name, data = workspace().outputs.claim(ticket)
    return send_file(io.BytesIO(data), as_attachment=True, download_name=name)


@routes.get("/boards")
def boards() -> Json:
    return {"boards": workspace().boards()}


@routes.post("/flash")
def flash_board() -> Response:
    space, body = workspace(), asked(Flash)
    heads = shipped_heads()
    if body.head and body.head not in heads:
        raise UserError(f"{quoted(body.head)} is not a shipped head; use `microrip flash --head`")
    head = load_head(heads[body.head]) if body.head else None

    def work(progress: Progress) -> Json:
        with space.claim_board(body.board) as board:
            rom = pack_rom(space.builds.finished(body.recipe, progress).rom)
            progress("Connecting", 0)
            greeting = install(
                board,
                Contents(rom=rom, head=head),
                may_replace_main=lambda: body.replace_main,
                progress=lambda done, total: progress("Flashing", done / total),
            )
        return {"summary": f"{board} runs this ROM under {greeting['runtime']}."}

    return streamed(work, to_the_end=True)
