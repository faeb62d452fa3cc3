import io
import json
import zipfile

import pytest

from microrip.studio.server import create_app
from microrip.studio.workspace import Workspace
from tests.support.studio import running_studio

SMALL_CHART = {"patches": 90, "patch": 2, "width": 60, "height": 80}


class Caller:
    """Asks as the page does."""

    def __init__(self, *arguments):
        self.workspace = Workspace(*arguments)
        self.client = create_app(self.workspace).test_client()

    def events(self, route, **body):
        lines = self.client.post(f"/api/{route}", json=body).text.splitlines()
        return list(map(json.loads, lines))

    def result(self, route, **body):
        last = self.events(route, **body)[-1]
        assert "result" in last, last
        return last["result"]

    def problems(self, route, **body):
        return self.events(route, **body)[-1]["problems"]

    def download(self, route, **body):
        return self.client.get(self.result(route, **body)["url"]).data

    def upload(self, route, files):
        parts = [(io.BytesIO(data), name) for name, data in files.items()]
        return self.client.post(f"/api/{route}", data={"files": parts}).json


@pytest.fixture(scope="session")
def new_studio():
    return Caller


@pytest.fixture(scope="session")
def studio():
    return Caller()


@pytest.fixture(scope="session")
def measured(studio):
    """The keys of a recipe for the virtual press, whose readings are in `studio`."""
    names = studio.result("chart/measure", chart=SMALL_CHART)["measurements"]
    return {"printer": {"measurements": names}, "grid": {"nodes": 5}}


@pytest.fixture(scope="session")
def recipe_folder(studio, measured, tmp_path_factory):
    """It holds recipe.toml and files/, with the readings."""
    folder = tmp_path_factory.mktemp("recipe")
    zipfile.ZipFile(io.BytesIO(studio.download("make/bundle", recipe=measured))).extractall(folder)
    return folder


@pytest.fixture(scope="session")
def url(recipe_folder):
    with running_studio("recipe.toml", cwd=recipe_folder) as address:
        yield address
