"""Pictures, their prints and the plots of a build."""

from typing import Annotated

from flask import Blueprint, Response, abort
from pydantic import Field, NonNegativeInt

from microrip.building import Progress
from microrip.studio import plots
from microrip.studio.pictures import Picture, open_picture, png, print_picture
from microrip.studio.routes.asking import Body, WithRecipe, asked, streamed, uploads, workspace
from microrip.studio.tasks import Json

routes = Blueprint("views", __name__)


class Preview(WithRecipe):
    picture: NonNegativeInt = 0
    draft: bool = False


class Slice(WithRecipe):
    lightness: Annotated[float, Field(ge=0, le=100)] = 50


class Patch(Body):
    left: NonNegativeInt
    top: NonNegativeInt
    width: Annotated[int, Field(ge=1, le=256)]
    height: Annotated[int, Field(ge=1, le=256)]


class Separations(Body):
    hidden: str = ""


def _picture(number: int) -> Picture:
    pictures = workspace().pictures
    if number >= len(pictures):
        abort(404, "the studio no longer has this picture; reload the page")
    return pictures[number]


@routes.post("/pictures")
def add_picture() -> Json:
    picture, pictures = open_picture(*uploads().popitem()), workspace().pictures
    pictures.append(picture)
    return {"pictures": [each.name for each in pictures]}


@routes.get("/pictures/<int:number>")
def picture_file(number: int) -> Response:
    return Response(png(_picture(number).pixels), mimetype="image/png")


@routes.post("/preview")
def preview() -> Response:
    space, body = workspace(), asked(Preview)
    picture, builds = _picture(body.picture), space.builds
    space.recipe = recipe = body.recipe

    def work(progress: Progress) -> Json:
        draft = body.draft and not builds.ready(recipe)
        built = (builds.draft if draft else builds.finished)(recipe, progress)
        printed = print_picture(picture, built.rom, progress)
        return {
            "draft": draft,
            "print": {"url": f"/api/prints/{space.prints.add(printed)}", **printed.description()},
            "summary": built.summary(),
            "warnings": [*picture.warnings, *built.warnings],
            "chosen": plots.chosen_values(built),
            "ramp": plots.grey_ramp(built),
        }

    return streamed(work)


@routes.get("/prints/<ticket>")
def print_file(ticket: str) -> Response:
    printed = workspace().prints.claim(ticket)
    return Response(printed.png(asked(Separations).hidden), mimetype="image/png")


@routes.get("/prints/<ticket>/dots")
def print_dots(ticket: str) -> Json:
    return {"levels": workspace().prints.claim(ticket).patch(**asked(Patch).model_dump())}


@routes.post("/model")
def model() -> Response:
    builds, recipe = workspace().builds, asked(WithRecipe).recipe
    return streamed(lambda progress: plots.model_errors(builds.model(recipe, progress)))


@routes.post("/check")
def check() -> Response:
    builds, recipe = workspace().builds, asked(WithRecipe).recipe

    def work(progress: Progress) -> Json:
        built = builds.finished(recipe, progress)
        return {
            "ramp": plots.grey_ramp(built),
            "model": plots.model_errors(built.model),
            "boards": plots.board_memory(built.rom),
        }

    return streamed(work)


@routes.post("/gamut")
def gamut() -> Response:
    builds, body = workspace().builds, asked(Slice)
    return streamed(
        lambda progress: plots.gamut_slice(builds.finished(body.recipe, progress), body.lightness)
    )
