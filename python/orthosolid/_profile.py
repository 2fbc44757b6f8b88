"""Where a conversion's time goes."""

import json
from dataclasses import dataclass, field
from typing import Any, Unpack

from . import _native
from ._facts import Record
from ._input import Drawing, Options, read
from .errors import Error, OptionError, UnreadableError


@dataclass(frozen=True)
class Candidates(Record):
    """How many things of one kind a stage proposed, before and after pruning."""

    kind: str
    before: int
    after: int


@dataclass(frozen=True)
class Stage:
    """One stage of a conversion, such as `wireframe` or `search`."""

    name: str
    seconds: float
    candidates: tuple[Candidates, ...]


@dataclass(frozen=True)
class SearchCounters(Record):
    """The work of the search among blocks."""

    groups: int
    decisions: int
    propagations: int
    conflicts: dict[str, int]
    backtracks: int
    depth: int
    block_sets: int
    validations: int


@dataclass(frozen=True)
class Profile:
    """The measurements of one conversion."""

    stages: tuple[Stage, ...]
    search: SearchCounters
    seconds: float
    seconds_to_first: float | None
    error: Error | None
    """Why there is no solid, if there is none."""
    trace: str = field(repr=False)
    """A Chrome trace, for Perfetto."""


def profile(drawing: Drawing, **options: Unpack[Options]) -> Profile:
    """Converts a drawing and counts its solutions, timing each stage. A refusal is timed too."""
    given = read(drawing, options)
    text, error = _native.profile(given.content, given.settings)
    if isinstance(error, UnreadableError | OptionError):
        raise error

    facts = json.loads(text)
    return Profile(
        stages=tuple(map(_stage, facts["stages"])),
        search=SearchCounters._of(facts["search"]),
        seconds=facts["seconds"],
        seconds_to_first=facts["seconds_to_first"],
        error=error,
        trace=facts["trace"],
    )


def _stage(facts: dict[str, Any]) -> Stage:
    return Stage(facts["name"], facts["seconds"], tuple(map(Candidates._of, facts["candidates"])))
