import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run side by side

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from microrip.commands.main import main
from microrip.devices import attach
from microrip_emulator.board import VirtualBoard
from tests.support.pico import pico  # noqa: F401
from tests.support.runtimes import RUNTIME_NAMES, runtime_named

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--refresh", action="store_true", help="record golden output and cycle counts")


@pytest.fixture(scope="session", params=RUNTIME_NAMES)
def runtime(request):
    return runtime_named(request.param)


@pytest.fixture(scope="session")
def device(runtime):
    """An emulator on each runtime in turn, shared between tests."""
    with VirtualBoard(runtime=runtime) as board, attach(board) as attached:
        yield attached


@pytest.fixture(scope="session")
def emulator():
    """An emulator on MicroPython alone, for large pages."""
    with VirtualBoard(runtime=runtime_named("micropython")) as board, attach(board) as attached:
        yield attached


@pytest.fixture
def microrip(tmp_path, monkeypatch):
    """Run the command in an empty folder. An uncaught exception fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, **options):
        return CliRunner().invoke(
            main, list(map(str, arguments)), catch_exceptions=False, **options
        )

    return run
