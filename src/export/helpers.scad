
$fn = 360;

// A corner is [x, y, bulge]; the bulge is the tangent of a quarter of the turn of the side that follows.
// If that side is a spline, its points follow as a fourth item, each as [x, y, tangent x, tangent y].
function cubic(p, q) = let (a = [p[0], p[1]], b = [q[0], q[1]], m = [p[2], p[3]] * norm(b - a), n = [q[2], q[3]] * norm(b - a))
    [for (t = [0 : 1 / 8 : 7 / 8]) a + t * (m + t * (3 * (b - a) - 2 * m - n + t * (m + n - 2 * (b - a))))];
function side(a, b) = len(a) > 3 ? [for (i = [1 : len(a[3]) - 1]) each cubic(a[3][i - 1], a[3][i])] : a[2] == 0 ? [[a[0], a[1]]] : let (
    chord = [b[0] - a[0], b[1] - a[1]], turn = 4 * atan(a[2]), steps = ceil(abs(turn) * $fn / 360),
    centre = [a[0], a[1]] + chord / 2 + [-chord[1], chord[0]] * (1 - a[2] * a[2]) / (4 * a[2]), arm = [a[0], a[1]] - centre
) [for (i = [0 : steps - 1]) let (t = turn * i / steps) centre + arm * cos(t) + [-arm[1], arm[0]] * sin(t)];
module ring(corners) polygon([for (i = [0 : len(corners) - 1]) each side(corners[i], corners[(i + 1) % len(corners)])]);
module profile(rings) difference() { ring(rings[0]); for (i = [1 : 1 : len(rings) - 1]) ring(rings[i]); }
module place(origin, x, z) let (y = cross(z, x)) multmatrix([for (i = [0 : 2]) [x[i], y[i], z[i], origin[i]]]) children();
module prism(origins, x, z, rings, depth) for (origin = origins) place(origin, x, z) linear_extrude(depth) profile(rings);
module lathe(origins, x, z, rings) for (origin = origins) place(origin, x, z) rotate_extrude() profile(rings);
function disc(diameter) = [[[diameter / 2, 0, 1], [-diameter / 2, 0, 1]]];
