"""What the routes share: reading a request, and answering with work in progress."""

from typing import Annotated, Any, TypeVar

from flask import Response, current_app, request
from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError

from microrip.building import Recipe, RecipeError, make_recipe
from microrip.errors import UserError
from microrip.studio import tasks
from microrip.studio.library import base_name
from microrip.studio.workspace import Workspace
from microrip.text import printable


def _recipe(keys: Any) -> Recipe:
    if not isinstance(keys, dict):
        raise ValueError("must be a table")
    return make_recipe(keys)


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class WithRecipe(Body):
    recipe: Annotated[Recipe, PlainValidator(_recipe)]


AnyBody = TypeVar("AnyBody", bound=Body)


def workspace() -> Workspace:
    return current_app.extensions["workspace"]


def asked(shape: type[AnyBody]) -> AnyBody:
    try:
        return shape.model_validate(
            request.args.to_dict() if request.method == "GET" else request.get_json()
        )
    except ValidationError as failure:
        problems = {
            ".".join(map(str, error["loc"])): error["msg"].replace("Input should", "must")
            for error in failure.errors()
        }
        raise RecipeError(problems) from None


def uploads() -> dict[str, bytes]:
    files = [file for file in request.files.getlist("files") if file.filename]
    named = {printable(base_name(file.filename or "")): file.read() for file in files}
    if not files:
        raise UserError("no file came")
    if len(named) < len(files):
        raise UserError("two of these files have the same name; rename one")
    return named


def streamed(work: tasks.Work, *, to_the_end: bool = False) -> Response:
    """Work on a board goes `to_the_end`, even if the page is closed."""
    gone = request.environ.get("waitress.client_disconnected", lambda: False)
    lines = tasks.start(work, lambda: not to_the_end and gone())
    return Response(lines, mimetype="application/x-ndjson")
