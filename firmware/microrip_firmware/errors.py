"""The one exception that the firmware reports over the link."""


class Fault(Exception):
    """Raised as Fault(name, detail): a stable name for programs and a sentence for people."""


def require(condition: object, name: str, detail: str) -> None:
    if not condition:
        raise Fault(name, detail)
