"""Plain records of what was found."""

from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple, Self

Point = tuple[float, float, float]
Box = tuple[Point, Point]


def as_tuples(value: Any) -> Any:
    """A value from JSON, with tuples for its lists at any depth."""
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value


@dataclass(frozen=True)
class Record:
    @classmethod
    def _of(cls, facts: dict[str, Any]) -> Self:
        return cls(**{field.name: as_tuples(facts[field.name]) for field in fields(cls)})


@dataclass(frozen=True)
class Assumption(Record):
    """Something that the drawing does not settle. `assume={id: value}` sets it otherwise."""

    id: str
    value: str
    what: str
    at: tuple[float, float] | None
    """Its place in the drawing's own coordinates, unless it concerns the whole sheet."""

    def __str__(self) -> str:
        return f"{self.id}={self.value}: {self.what}"


@dataclass(frozen=True)
class Problem(Record):
    """A place on the sheet where the drawing and a solid disagree."""

    what: str
    view: str
    at: tuple[float, float]
    entity: str | None
    cause: Literal["drawing", "not-read", "reading", "surface", "budget", "engine"]


@dataclass(frozen=True)
class Feature(Record):
    """One step of the CSG engine's tree, applied to all before it."""

    name: str
    operation: Literal["add", "cut", "intersect"]
    dimensions: dict[str, float]


@dataclass(frozen=True)
class Thread(Record):
    """A screw thread on the drawing, which the solid has as a plain cylinder."""

    size: str | None
    """As a note spells it, such as `M8x1` or `1/4-20 UNC`, if one does."""
    internal: bool
    major_diameter: float
    modelled_diameter: float
    """The diameter of the cylinder that the solid has there."""
    depth: float | None
    """How long it is, if a view from the side or its callout says."""
    through: bool
    at: tuple[float, float]
    """A point of its axis, in the drawing's own coordinates."""


@dataclass(frozen=True)
class Ambiguity(Record):
    """How the solutions of a drawing differ."""

    regions: tuple[Box, ...]
    """The boxes, in the best solid's space, inside which they differ."""
    projection: bool
    """Whether first and third angle both fit, and give different parts."""
    settled_by: str | None
    """A view that the drawing lacks, and that would tell them apart."""


class Count(NamedTuple):
    """How many solids give the drawing, among the candidates tried."""

    at_least: int
    exact: bool


class Mesh(NamedTuple):
    """A watertight mesh. Its triangles run counter-clockwise, seen from outside."""

    vertices: list[list[float]]
    triangles: list[list[int]]
