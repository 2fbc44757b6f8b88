"""A verified solid, and its files."""

import json
import os
from pathlib import Path
from typing import Literal

from . import _native
from ._facts import Assumption, Box, Feature, Mesh, Point, Problem, as_tuples

Format = Literal["step", "stp", "stl", "obj", "3mf", "glb", "svg", "dxf", "scad", "py"]


class Part:
    """A closed, manifold solid that gives the drawing's views when it is redrawn.

    Lengths are millimetres. X is the front view's right, Z its up, and Y points away from the
    viewer.
    """

    def __init__(self, native: _native.Part, drawing_name: str) -> None:
        facts = json.loads(native.facts)
        self._native = native
        self.name: str = Path(drawing_name).stem
        """The product's name in the files written."""
        self.volume: float = facts["volume"]
        self.area: float = facts["area"]
        self.bounds: Box = as_tuples(facts["bounds"])
        """The lowest and the highest corner of the box around it."""
        self.face_count: int = facts["face_count"]
        self.projection: Literal["first", "third"] = facts["projection"]
        self.views: tuple[str, ...] = tuple(facts["views"])
        self.assumptions = tuple(map(Assumption._of, facts["assumptions"]))
        self.repairs = tuple(map(Problem._of, facts["repairs"]))
        """The lines that had to be added, dropped or retyped for the drawing to show it."""
        self.features = tuple(map(Feature._of, facts["features"]))
        """Empty unless the CSG engine made the solid."""

    @property
    def size(self) -> Point:
        """Its extent along X, Y and Z."""
        low, high = self.bounds
        return (high[0] - low[0], high[1] - low[1], high[2] - low[2])

    def to_bytes(self, format: Format = "step", *, mesh_tolerance: float | None = None) -> bytes:
        """The content of a file. The scripts, `scad` and `py`, need `engine="csg"`."""
        return self._native.encode(format, self.name, mesh_tolerance)

    def save(self, path: str | os.PathLike[str], *, mesh_tolerance: float | None = None) -> Path:
        """Writes it in the format of the path's extension, and returns the path."""
        path = Path(path)
        path.write_bytes(self._native.encode(path.suffix[1:], self.name, mesh_tolerance))
        return path

    def mesh(self, tolerance: float | None = None) -> Mesh:
        """Triangles within `tolerance` of it: by default 1/10,000 of its box's diagonal."""
        return Mesh(*self._native.mesh(tolerance))

    def __repr__(self) -> str:
        size = " x ".join(f"{length:g}" for length in self.size)
        return f"<Part {self.name}: {size} mm, {self.face_count} faces, {self.volume:g} mm³>"

    def _repr_svg_(self) -> str:
        return self.to_bytes("svg").decode()
