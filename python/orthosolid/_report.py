"""The HTML report, as a file or in a notebook."""

import html
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Unpack

from . import _native
from ._input import Drawing, Options, read


@dataclass(frozen=True)
class Report:
    """One page, which loads nothing else, with the sheet beside the solid or the refusal."""

    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Writes the page, and returns its path."""
        path = Path(path)
        path.write_text(self.html, encoding="utf-8")
        return path

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's.
        return (
            f'<iframe sandbox="allow-scripts" srcdoc="{html.escape(self.html)}" '
            'style="width: 100%; height: 640px; border: 0"></iframe>'
        )


def report(drawing: Drawing, **options: Unpack[Options]) -> Report:
    """Converts a drawing for its report. One that is refused gets a report too."""
    return Report(_native.report(*read(drawing, options)))
