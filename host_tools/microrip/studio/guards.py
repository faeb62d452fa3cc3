"""Keeps other web sites away from the studio."""

from flask import Flask, Response, abort, request

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def guard(app: Flask) -> None:
    app.before_request(_refuse_strangers)
    app.after_request(_add_headers)


def _refuse_strangers() -> None:
    # A site can point a name of its own at 127.0.0.1, but the browser still sends that name.
    host = request.headers.get("Host", "").lower()
    if host.partition(":")[0] not in ("127.0.0.1", "localhost"):
        abort(403, "the studio answers only to 127.0.0.1 and localhost")
    # Images and scripts are fetched without an Origin. A link to the page itself does no harm.
    foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
    origin = request.headers.get("Origin", f"http://{host}")
    if origin != f"http://{host}" or (foreign and request.path != "/"):
        abort(403, "the studio answers only to its own page")


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
