//! A CSG tree as a script that can be edited and run: OpenSCAD, or Python for CadQuery.
//!
//! Every number that shapes a feature is a named parameter at the top of the script.

use crate::geometry::{V2, V3};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature, Operation};
use std::fmt::Write;

const OPENSCAD_HELPERS: &str = "
$fn = 360;

// A corner is [x, y, bulge]; the bulge is the tangent of a quarter of the turn of the side that
// follows.
function side(a, b) = a[2] == 0 ? [[a[0], a[1]]] : let (
    chord = [b[0] - a[0], b[1] - a[1]], turn = 4 * atan(a[2]), steps = ceil(abs(turn) * $fn / 360),
    centre = [a[0], a[1]] + chord / 2 + [-chord[1], chord[0]] * (1 - a[2] * a[2]) / (4 * a[2]), arm = [a[0], a[1]] - centre
) [for (i = [0 : steps - 1]) let (t = turn * i / steps) centre + arm * cos(t) + [-arm[1], arm[0]] * sin(t)];
module ring(corners) polygon([for (i = [0 : len(corners) - 1]) each side(corners[i], corners[(i + 1) % len(corners)])]);
module profile(rings) difference() { ring(rings[0]); for (i = [1 : 1 : len(rings) - 1]) ring(rings[i]); }
module place(origin, x, z) let (y = cross(z, x)) multmatrix([for (i = [0 : 2]) [x[i], y[i], z[i], origin[i]]]) children();
module prism(origins, x, z, rings, depth) for (origin = origins) place(origin, x, z) linear_extrude(depth) profile(rings);
module lathe(origins, x, z, rings) for (origin = origins) place(origin, x, z) rotate_extrude() profile(rings);
function disc(diameter) = [[[diameter / 2, 0, 1], [-diameter / 2, 0, 1]]];
";

const CADQUERY_HELPERS: &str = "
# A corner is [x, y, bulge]; the bulge is the tangent of a quarter of the turn of the side that follows.
Rings = list[list[list[float]]]


def profile(plane: cq.Plane, rings: Rings) -> cq.Workplane:
    sketch = cq.Workplane(plane)
    for corners in rings:
        sketch = sketch.moveTo(*corners[0][:2])
        for (x, y, bulge), (u, v, _) in zip(corners, corners[1:] + corners[:1]):
            crest = ((x + u + (v - y) * bulge) / 2, (y + v - (u - x) * bulge) / 2)
            sketch = sketch.threePointArc(crest, (u, v)) if bulge else sketch.lineTo(u, v)
        sketch = sketch.close()
    return sketch


def prism(origins: list[list[float]], x: list[float], z: list[float], rings: Rings, depth: float) -> list[cq.Workplane]:
    return [profile(cq.Plane(tuple(origin), tuple(x), tuple(z)), rings).extrude(depth) for origin in origins]


def lathe(origins: list[list[float]], x: list[float], z: list[float], rings: Rings) -> list[cq.Workplane]:
    planes = [cq.Plane(tuple(origin), tuple(x), cq.Vector(*x).cross(cq.Vector(*z))) for origin in origins]
    return [profile(plane, rings).revolve(360, (0, 0, 0), (0, 1, 0)) for plane in planes]


def disc(diameter: float) -> Rings:
    return [[[diameter / 2, 0, 1], [-diameter / 2, 0, 1]]]

";

pub fn openscad(features: &[Feature]) -> String {
    let mut script = String::from("// Millimetres. The tree is at the end.\n");
    let mut part = String::new();
    for (i, step) in features
        .iter()
        .enumerate()
        .map(|(i, feature)| (i, Step::new(i, feature)))
    {
        _ = writeln!(script, "\n// {}", step.title);
        step.parameters
            .iter()
            .for_each(|(name, value)| _ = writeln!(script, "{name} = {value};"));
        let operator = match features[i].operation {
            Operation::Add => "union",
            Operation::Cut => "difference",
            Operation::Intersect => "intersection",
        };
        let before = if i == 0 {
            String::new()
        } else {
            format!("after_{i}(); ")
        };
        _ = writeln!(
            part,
            "module after_{}() {operator}() {{ {before}{}; }}",
            i + 1,
            step.call
        );
    }
    format!(
        "{script}{OPENSCAD_HELPERS}\n{part}\nafter_{}();\n",
        features.len()
    )
}

pub fn cadquery(features: &[Feature]) -> String {
    let mut script = String::from(
        "# Millimetres. The tree is at the end, and the solid is `result`.\nimport cadquery as cq\n",
    );
    let mut part = String::new();
    for (i, step) in features
        .iter()
        .enumerate()
        .map(|(i, feature)| (i, Step::new(i, feature)))
    {
        _ = writeln!(script, "\n# {}", step.title);
        step.parameters
            .iter()
            .for_each(|(name, value)| _ = writeln!(script, "{name} = {value}"));
        let method = match features[i].operation {
            Operation::Add => "union",
            Operation::Cut => "cut",
            Operation::Intersect => "intersect",
        };
        _ = writeln!(
            part,
            "for body in {}:\n    result = result.{method}(body)",
            step.call
        );
    }
    format!("{script}{CADQUERY_HELPERS}\nresult = cq.Workplane()\n{part}")
}

/// One feature, in what the two languages share.
struct Step {
    title: String,
    parameters: Vec<(String, String)>,
    call: String,
}

impl Step {
    fn new(index: usize, feature: &Feature) -> Self {
        let prefix = format!(
            "{}_{}",
            feature.name().to_lowercase().replace(' ', "_"),
            index + 1
        );
        let mut parameters = Vec::new();
        let mut named = |what: &str, value: String| {
            parameters.push((format!("{prefix}_{what}"), value));
            format!("{prefix}_{what}")
        };
        let origins = named(
            "at",
            list(feature.bodies.iter().map(|body| vector(origin(body)))),
        );
        let call = match &feature.bodies[0] {
            Body::Prism {
                frame,
                profile,
                from,
                to,
            } => {
                let rings = match profile.old_as_circle() {
                    Some((_, radius)) => {
                        format!("disc({})", named("diameter", number(radius * 2.0)))
                    }
                    None => named("profile", rings(profile, false)),
                };
                format!(
                    "prism({origins}, {}, {}, {rings}, {})",
                    vector(frame.right),
                    vector(frame.eye()),
                    named("depth", number(to - from))
                )
            }
            Body::Lathe { axis, profile } => format!(
                "lathe({origins}, {}, {}, {})",
                vector(axis.x),
                vector(axis.z),
                named("profile", rings(profile, true))
            ),
        };
        Self {
            title: feature.to_string(),
            parameters,
            call,
        }
    }
}

fn origin(body: &Body) -> V3 {
    match body {
        Body::Prism {
            frame,
            profile,
            from,
            ..
        } => {
            frame.lift(
                profile
                    .old_as_circle()
                    .map(|(centre, _)| centre)
                    .unwrap_or_default(),
            ) + frame.eye() * *from
        }
        Body::Lathe { axis, .. } => axis.origin,
    }
}

/// Turned profiles are written as distance from the axis and then height, which mirrors them.
fn rings(profile: &Profile, turned: bool) -> String {
    let corner = |&(at, bulge): &(V2, f64)| {
        vector(if turned {
            V3::new(at.y.max(0.0), at.x, -bulge)
        } else {
            at.push(bulge)
        })
    };
    list(profile.0.iter().map(|ring| list(ring.iter().map(corner))))
}

fn number(value: f64) -> String {
    /// Closer than this to a round number, a value is that number; CAD kernels cannot tell them
    /// apart.
    const SAME: f64 = 5e-8;
    let rounded = |steps: f64| (value * steps).round() / steps + 0.0;
    if (rounded(1e4) - value).abs() < SAME {
        rounded(1e4)
    } else {
        rounded(1e9)
    }
    .to_string()
}

fn vector(vector: V3) -> String {
    list(vector.iter().map(|&value| number(value)))
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}
