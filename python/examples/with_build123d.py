"""Hands a drawing's solid to build123d, which works out what has to be milled from a block.

Usage: python with_build123d.py DRAWING WASTE.step
"""

import sys
import tempfile
from pathlib import Path

import build123d

import orthosolid

ALLOWANCE = 2.0


def main(drawing: str, output: str) -> None:
    conversion = orthosolid.convert(drawing)
    with tempfile.TemporaryDirectory() as folder:
        part = build123d.import_step(conversion.best.save(Path(folder, "part.step")))

    length, width, height = (side + 2 * ALLOWANCE for side in conversion.best.size)
    stock = build123d.Solid.make_box(length, width, height)
    waste = stock.translate((-ALLOWANCE, -ALLOWANCE, -ALLOWANCE)) - part
    build123d.export_step(waste, output)
    print(f"{conversion.certainty}: part {part.volume:.0f} mm³, waste {waste.volume:.0f} mm³")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
