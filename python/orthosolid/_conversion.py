"""Converting a drawing."""

import json
from functools import cached_property
from typing import Literal, Unpack

from . import _native
from ._facts import Ambiguity, Count, Thread
from ._input import Drawing, Input, Options, read
from ._part import Part
from ._report import Report


class Conversion:
    """A drawing that has at least one verified solid. Further ones are built when asked for."""

    def __init__(self, native: _native.Conversion, given: Input) -> None:
        facts = json.loads(native.facts)
        self._native = native
        self._given = given
        self.best = Part(native.best(), given.name)
        """The solid that was most likely meant."""
        self.certainty: Literal["proved", "assumed", "ambiguous"] = facts["certainty"]
        self.assumptions = self.best.assumptions
        self.warnings: tuple[str, ...] = tuple(facts["warnings"])
        self.sections: tuple[str, ...] = tuple(facts["sections"])
        self.threads = tuple(Thread._of(thread) for thread in facts["threads"])
        """The screw threads that the sheet calls for. The solids have plain cylinders there."""
        self.engine: Literal["brep", "csg"] = facts["engine"]
        self.units: str = facts["units"]
        self.scale: float = facts["scale"]
        self.size_basis: str = facts["size_basis"]
        """What the units and the scale rest on, in words."""
        self.tolerance: float = facts["tolerance"]

    def solutions(self, most: int = 1000) -> list[Part]:
        """The solutions, the best first. The time limit may cut them short: see `count`."""
        return [Part(native, self._given.name) for native in self._native.solutions(most)]

    def count(self) -> Count:
        """How many solutions there are, and whether that is all."""
        return Count(*self._native.count())

    def ambiguity(self) -> Ambiguity | None:
        """Where the solutions differ, if there is more than one."""
        facts = json.loads(self._native.ambiguity())
        return None if facts is None else Ambiguity._of(facts)

    def report(self) -> Report:
        """The report. The first call converts the drawing again, to time its stages."""
        return self._report

    @cached_property
    def _report(self) -> Report:
        return Report(_native.report(*self._given))

    def __repr__(self) -> str:
        return f"<Conversion, {self.certainty}: {self.best!r}>"

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()


def convert(drawing: Drawing, **options: Unpack[Options]) -> Conversion:
    """Finds the solid that a drawing shows, and verifies it. Raises an `Error` if there is none."""
    given = read(drawing, options)
    return Conversion(_native.convert(given.content, given.settings), given)
