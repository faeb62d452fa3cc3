"""The running command: where it listens, and whom it answers."""

import contextlib
import http.client
import re
import socket
from urllib.parse import urlsplit

import pytest

from microrip.studio import server
from microrip.studio.workspace import Workspace


def ask(url, path, method="GET", body=None, **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    with contextlib.closing(http.client.HTTPConnection(urlsplit(url).netloc)) as connection:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        return response.status, response.headers, response.read()


def test_it_listens_on_loopback_alone():
    listening = server.listen(Workspace(), 0)
    try:
        assert listening.socket.getsockname()[0] == "127.0.0.1"
    finally:
        listening.close()
        listening.task_dispatcher.shutdown()


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_its_own_page_is_answered(url, name):
    host = f"{name}:{urlsplit(url).port}"
    own = {"Host": host, "Origin": f"http://{host}", "Sec_Fetch_Site": "same-origin"}
    assert ask(url, "/api/start", **own)[0] == 200


@pytest.mark.parametrize("path", ["/", "/api/start", "/page/scripts/main.js"])
@pytest.mark.parametrize("host", ["other.example", "localhost.other.example:80", "127.0.0.1.x", ""])
def test_other_host_names_are_refused(url, path, host):
    assert ask(url, path, Host=host)[0] == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Sec_Fetch_Site": "same-site"},
    ],
)
@pytest.mark.parametrize(("method", "path"), [("GET", "/api/pictures/0"), ("POST", "/api/recipe")])
def test_other_origins_are_refused(url, method, path, headers):
    assert ask(url, path, method, **headers)[0] == 403


def test_a_link_may_open_the_page_but_no_site_may_frame_it(url):
    status, headers, _ = ask(url, "/", Sec_Fetch_Site="cross-site")
    assert status == 200
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]


def test_the_page_needs_nothing_from_elsewhere(url):
    _, headers, page = ask(url, "/")
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    links = re.findall(r'(?:src|href)="([^#"]+)"', page.decode())
    assert {ask(url, link)[0] for link in links} == {200}


@pytest.mark.parametrize("path", ["/page/../server.py", "/page/%2e%2e/server.py"])
def test_only_the_pages_own_files_are_served(url, path):
    assert ask(url, path)[0] == 404


@pytest.mark.parametrize("body", ["{", "[]", '{"recipe": 3}', '{"recipe": {}, "picture": -1}'])
def test_a_malformed_request_is_refused(url, body):
    status, _, answer = ask(url, "/api/preview", "POST", body, Content_Type="application/json")
    assert status == 400
    assert b"problems" in answer


def test_a_port_in_use_is_one_clear_error(microrip):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = microrip("studio", "--port", port)
    assert result.exit_code == 1
    assert result.output.startswith(f"Error: port {port}: ")


def test_a_recipe_whose_file_is_missing_is_one_clear_error(microrip, tmp_path):
    (tmp_path / "mine.toml").write_text('[printer]\nmeasurements = ["gone.ti3"]\n')
    result = microrip("studio", "mine.toml")
    assert result.exit_code == 1
    assert "gone.ti3: No such file" in result.output
