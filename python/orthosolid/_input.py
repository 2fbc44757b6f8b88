"""What every function takes: a drawing, and options."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypedDict

Drawing = str | os.PathLike[str] | bytes
"""The path of a DXF, DWG or PDF file, or its bytes."""

ViewName = Literal["front", "back", "top", "bottom", "left", "right"]

# One byte more than the reader accepts, so that it refuses a larger file by name.
_MOST_BYTES = (256 << 20) + 1


class Options(TypedDict, total=False):
    """The keyword arguments. By default everything is worked out from the drawing."""

    engine: Literal["auto", "brep", "csg"]
    search: Literal["backtracking", "exhaustive"]
    page: int | None
    """The page of a PDF or the layout of a CAD file, counting from 1."""
    projection: Literal["first", "third"] | None
    units: Literal["mm", "cm", "m", "in", "ft"] | None
    scale: float | None
    """Length on the sheet over length of the part: 0.5 for a drawing at 1:2."""
    tolerance: float | None
    """Points closer than this many millimetres are one point."""
    thickness: float | None
    """That of a plate which is drawn as one flat outline."""
    holes: int | None
    """How many holes a pitch circle has that a lone view shows."""
    ignored_layers: Sequence[str]
    hidden_layers: Sequence[str]
    lines: Sequence[tuple[Literal["visible", "hidden", "centre", "ignored"], float, float]]
    """Single lines that are not what they look like, each with a point on it."""
    views: Mapping[ViewName, tuple[float, float, float, float]]
    """Each view's box on the sheet, as x1, y1, x2, y2."""
    assume: Mapping[str, str | float]
    """Other values for assumptions, by their ids."""
    widest: bool
    """Try the widest candidates, such as wedges, even where plainer ones fit."""
    strict: bool
    """Make no repairs."""
    slopes: bool
    """Where a square step fits two views, also look for the slopes that they would draw alike."""
    time_limit: float
    """Seconds of work, further solutions included."""
    jobs: int | None
    """The number of threads; by default one for each core."""


_DEFAULTS: Options = {
    "engine": "auto",
    "search": "backtracking",
    "page": None,
    "projection": None,
    "units": None,
    "scale": None,
    "tolerance": None,
    "thickness": None,
    "holes": None,
    "ignored_layers": (),
    "hidden_layers": (),
    "lines": (),
    "views": {},
    "assume": {},
    "widest": False,
    "strict": False,
    "slopes": True,
    "time_limit": 20.0,
    "jobs": None,
}


class Input(NamedTuple):
    """A drawing and its options, as the native module takes them."""

    content: bytes
    name: str
    settings: dict[str, Any]


def read(drawing: Drawing, options: Options) -> Input:
    for key in options:
        if key not in _DEFAULTS:
            raise TypeError(f"there is no option {key!r}; there are {', '.join(_DEFAULTS)}")

    settings: dict[str, Any] = {**_DEFAULTS, **options}
    settings["views"] = dict(settings["views"])
    settings["assume"] = {key: str(value) for key, value in settings["assume"].items()}

    if isinstance(drawing, bytes):
        return Input(drawing, "part", settings)
    path = Path(drawing)
    with path.open("rb") as file:
        # A name need not be valid Unicode, and a label must be.
        name = path.name.encode(errors="replace").decode()
        return Input(file.read(_MOST_BYTES), name, settings)
