"""Turns a 2D engineering drawing (PDF, DWG or DXF) into the exact 3D solid (STEP).

    import orthosolid

    conversion = orthosolid.convert("bracket.pdf")
    print(conversion.certainty, conversion.best.volume)
    conversion.best.save("bracket.step")

Lengths are millimetres. Other threads run while a function works, and Ctrl-C stops it.
"""

from . import _native
from ._comparison import Comparison, EngineRun, compare
from ._conversion import Conversion, convert
from ._facts import Ambiguity, Assumption, Count, Feature, Mesh, Problem, Thread
from ._input import Drawing, Options
from ._part import Format, Part
from ._profile import Candidates, Profile, SearchCounters, Stage, profile
from ._report import Report, report
from .errors import (
    CancelledError,
    Error,
    ExportError,
    InternalError,
    NoSolidError,
    OptionError,
    RefusedError,
    TimeLimitError,
    UnreadableError,
)

__version__ = _native.VERSION

__all__ = [
    "Ambiguity",
    "Assumption",
    "CancelledError",
    "Candidates",
    "Comparison",
    "Conversion",
    "Count",
    "Drawing",
    "EngineRun",
    "Error",
    "ExportError",
    "Feature",
    "Format",
    "InternalError",
    "Mesh",
    "NoSolidError",
    "OptionError",
    "Options",
    "Part",
    "Problem",
    "Profile",
    "RefusedError",
    "Report",
    "SearchCounters",
    "Stage",
    "Thread",
    "TimeLimitError",
    "UnreadableError",
    "compare",
    "convert",
    "profile",
    "report",
]
