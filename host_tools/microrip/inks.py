"""What follows from a set of inks, where a driver that takes RGB is the exception."""


def ink_names(inks: str) -> str:
    """The ROM of a driver that takes RGB holds their opposites."""
    return "CMY" if inks == "RGB" else inks


def default_output(inks: str) -> str:
    """A driver that takes RGB makes its own dots."""
    return "contone" if inks == "RGB" else "dots"
