"""Failures of the link or the board."""

from microrip.errors import UserError


class LinkError(UserError):
    """`name` is one of the protocol's stable error names."""

    def __init__(self, name: str, detail: str) -> None:
        super().__init__(f"{detail} ({name})")
        self.name = name
        self.detail = detail
