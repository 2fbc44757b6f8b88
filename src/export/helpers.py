
# A corner is [x, y, bulge]; the bulge is the tangent of a quarter of the turn of the side that follows.
# If that side is a spline, its points follow as a fourth item, each as [x, y, tangent x, tangent y].
Rings = list[list[list]]


def profile(plane: cq.Plane, rings: Rings) -> cq.Workplane:
    sketch = cq.Workplane(plane)
    for corners in rings:
        sketch = sketch.moveTo(*corners[0][:2])
        for (x, y, bulge, *spline), (u, v, *_) in zip(corners, corners[1:] + corners[:1]):
            if spline:
                points = [(x, y), *(tuple(row[:2]) for row in spline[0][1:-1]), (u, v)]
                sketch = sketch.spline(points, [tuple(row[2:]) for row in spline[0]], scale=False)
            elif bulge:
                crest = ((x + u + (v - y) * bulge) / 2, (y + v - (u - x) * bulge) / 2)
                sketch = sketch.threePointArc(crest, (u, v))
            else:
                sketch = sketch.lineTo(u, v)
        sketch = sketch.close()
    return sketch


def prism(origins: list[list[float]], x: list[float], z: list[float], rings: Rings, depth: float) -> list[cq.Workplane]:
    return [profile(cq.Plane(tuple(origin), tuple(x), tuple(z)), rings).extrude(depth) for origin in origins]


def lathe(origins: list[list[float]], x: list[float], z: list[float], rings: Rings) -> list[cq.Workplane]:
    planes = [cq.Plane(tuple(origin), tuple(x), cq.Vector(*x).cross(cq.Vector(*z))) for origin in origins]
    return [profile(plane, rings).revolve(360, (0, 0, 0), (0, 1, 0)) for plane in planes]


def disc(diameter: float) -> Rings:
    return [[[diameter / 2, 0, 1], [-diameter / 2, 0, 1]]]

