"""Running both engines on one drawing."""

import json
from dataclasses import dataclass
from typing import Literal, Unpack

from . import _native
from ._input import Drawing, Options, read
from ._part import Part
from .errors import Error


@dataclass(frozen=True)
class EngineRun:
    """What one engine made of a drawing: a part, or else an error."""

    part: Part | None
    error: Error | None
    seconds: float


@dataclass(frozen=True)
class Comparison:
    """The two engines' results. It is true if they agree, so `assert compare(path)` is a test."""

    verdict: Literal["agree", "differ", "ambiguous", "only-one", "neither"]
    deviation: float | None
    """The greatest distance from a sampled point of either solid to the other."""
    brep: EngineRun
    csg: EngineRun

    def __bool__(self) -> bool:
        return self.verdict == "agree"


def compare(drawing: Drawing, *, within: float = 0.01, **options: Unpack[Options]) -> Comparison:
    """Runs both engines. They agree if their solids are `within` so many millimetres."""
    given = read(drawing, options)
    facts, brep, csg = _native.compare(given.content, within, given.settings)
    return Comparison(**json.loads(facts), brep=_run(*brep, given.name), csg=_run(*csg, given.name))


def _run(outcome: _native.Part | Error, seconds: float, name: str) -> EngineRun:
    if isinstance(outcome, Error):
        return EngineRun(None, outcome, seconds)
    return EngineRun(Part(outcome, name), None, seconds)
