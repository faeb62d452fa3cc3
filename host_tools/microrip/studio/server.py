"""The web application, and the loopback server that runs it."""

import logging
import mimetypes
import os

import waitress
from flask import Blueprint, Flask, Response
from waitress.server import BaseWSGIServer
from werkzeug.exceptions import HTTPException

from microrip.errors import UserError
from microrip.studio.guards import guard
from microrip.studio.routes import BLUEPRINTS
from microrip.studio.tasks import Json, problems_of
from microrip.studio.workspace import Workspace

MOST_UPLOAD_BYTES = 256 << 20
_THREADS = 12  # each piece of long work holds one while it reports


def create_app(workspace: Workspace) -> Flask:
    # Some Windows registries call scripts plain text, and browsers then refuse to run them.
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__name__, static_folder="page", static_url_path="/page")
    app.config["MAX_CONTENT_LENGTH"] = MOST_UPLOAD_BYTES
    app.extensions["workspace"] = workspace
    guard(app)
    api = Blueprint("api", __name__, url_prefix="/api")
    for blueprint in BLUEPRINTS:
        api.register_blueprint(blueprint)
    app.register_blueprint(api)

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.errorhandler(UserError)
    def bad_input(error: UserError) -> tuple[Json, int]:
        return {"problems": problems_of(error)}, 400

    @app.errorhandler(HTTPException)
    def refusal(error: HTTPException) -> tuple[Json, int]:
        return {"problems": {"": error.description}}, error.code or 500

    return app


def listen(workspace: Workspace, port: int) -> BaseWSGIServer:
    """Port 0 is any free one."""
    logging.getLogger("waitress").setLevel(logging.ERROR)  # it warns whenever requests queue
    try:
        return waitress.create_server(
            create_app(workspace),
            host="127.0.0.1",
            port=port,
            threads=_THREADS,
            channel_request_lookahead=1,  # it then notices that a request is abandoned
        )
    except OSError as error:
        raise UserError(f"port {port}: {os.strerror(error.errno or 0)}") from error
