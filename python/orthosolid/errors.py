"""The exceptions. A file that cannot be opened or written raises Python's own `OSError`."""

import json

from ._facts import Problem


class Error(Exception):
    """The base of all that orthosolid raises."""


class UnreadableError(Error):
    """The file is not a sound DXF, DWG or vector PDF file."""


class OptionError(Error, ValueError):
    """An option has a value that makes no sense."""


class RefusedError(Error):
    """The drawing was read, and does not give a solid."""


class NoSolidError(RefusedError):
    """The views were found, and no solid was found that fits them."""

    problems: tuple[Problem, ...] = ()
    """Where the search is stuck, the likeliest cause first."""


class TimeLimitError(Error, TimeoutError):
    """The time limit ran out before any solid was verified."""


class CancelledError(Error):
    """This conversion was interrupted earlier, so it gives no further solutions."""


class ExportError(Error):
    """The solid cannot be written in that format, or meshed to that tolerance."""


class InternalError(Error):
    """A fault in orthosolid itself."""


def _no_solid(message: str, problems: str) -> NoSolidError:
    error = NoSolidError(message)
    error.problems = tuple(map(Problem._of, json.loads(problems)))
    return error
