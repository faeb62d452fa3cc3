"""TOML files checked against a model, with errors that name their key."""

import tomllib
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from microrip.errors import UserError
from microrip.text import decode_text, printable

Model = TypeVar("Model", bound=BaseModel)


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)


class KeyedError(ValueError):
    """A clash between keys, blamed on one of them."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class BadKeys(UserError):
    """`problems` maps dotted keys, such as "grid.nodes" or "curves.0.name", to messages."""

    def __init__(self, problems: Mapping[str, str], source: str = "") -> None:
        self.problems, self.source = dict(problems), source
        lines = (": ".join(filter(None, (source, *problem))) for problem in problems.items())
        super().__init__("\n".join(lines))


def require_key(condition: object, key: str, message: str) -> None:
    if not condition:
        raise KeyedError(key, message)


def parse_toml(source: str, data: bytes) -> dict[str, Any]:
    try:
        return tomllib.loads(decode_text(source, data))
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise UserError(f"{source}: not valid TOML: {error}") from error


def check_keys(model: type[Model], keys: Mapping[str, Any], source: str, newest: int) -> Model:
    """From nested plain values, as TOML or JSON gives them. `newest` is the last known format."""
    version = keys.get("format", newest)
    if isinstance(version, int) and version > newest:
        raise BadKeys({"format": f"{version} needs a newer microrip"}, source)
    try:
        return model.model_validate(keys)
    except ValidationError as failure:
        problems: dict[str, str] = {}
        # A value that fits neither form of its key fails twice: prefer the form it resembles.
        for error in sorted(failure.errors(), key=lambda error: error["type"].endswith("_type")):
            problems.setdefault(*_explain(model, error))
        raise BadKeys(problems, source) from None


def _table_of(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_table_of, get_args(annotation))), None)


def all_keys(table: type[BaseModel]) -> Iterator[tuple[str, str]]:
    """Each key's own name, and its dotted path."""
    for name, field in table.model_fields.items():
        yield name, name
        if inner := _table_of(field.annotation):
            yield from ((key, f"{name}.{dotted}") for key, dotted in all_keys(inner))


def _nearest_key(typed: str, table: type[BaseModel], model: type[BaseModel]) -> str:
    """A key of the same table if one is close, otherwise one that belongs elsewhere."""
    typed = typed.lower().replace("-", "_")
    everywhere = dict(reversed(list(all_keys(model))))
    own = {key.lower(): key for key in table.model_fields}
    for keys, cutoff in ((own, 0.75), (everywhere, 0.75), (own, 0)):
        if close := get_close_matches(typed, keys, 1, cutoff):
            return keys[close[0]]
    raise AssertionError("a cutoff of 0 always matches")


def _explain(model: type[BaseModel], error: ErrorDetails) -> tuple[str, str]:
    table: type[BaseModel] | None = model
    path = []
    for part in error["loc"]:
        if table is None:
            break  # what follows is a place within the value
        path.append(printable(str(part)))
        if isinstance(part, str):
            if part not in table.model_fields:
                nearest = _nearest_key(part, table, model)
                return ".".join(path), f"unknown key; did you mean {nearest}?"
            table = _table_of(table.model_fields[part].annotation)
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, KeyedError):
        path.append(cause.key)
    return ".".join(path), str(cause or _reworded(error))


def _reworded(error: ErrorDetails) -> str:
    if error["type"] == "missing":
        return "is missing"
    message = {
        "model_type": "must be a table",
        "list_type": "must be a list in [brackets]",
        "string_pattern_mismatch": "must be a short name of letters, digits, dots and dashes",
    }.get(
        error["type"], error["msg"].replace("Input should", "must").replace("List should", "must")
    )
    if error["type"] in ("too_short", "too_long"):
        return message.replace(" after validation", "")
    return f"{message}, not {error['input']!r:.60}"
