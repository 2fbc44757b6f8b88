//! A CSG tree as a script that can be edited and run: OpenSCAD, or Python for CadQuery.
//!
//! Every number that shapes a feature is a named parameter at the top of the script.

use crate::geometry::{Station, V2, V3};
use crate::kernel::arrangement::{Profile, Side};
use crate::kernel::features::{Body, Feature, Operation};
use std::fmt::Write;

const OPENSCAD_HELPERS: &str = include_str!("helpers.scad");

const CADQUERY_HELPERS: &str = include_str!("helpers.py");

pub fn openscad(features: &[Feature]) -> String {
    let mut script = String::from("// Millimetres. The tree is at the end.\n");
    let mut part = String::new();
    for (i, feature) in features.iter().enumerate() {
        let step = Step::new(i, feature);
        _ = writeln!(script, "\n// {}", step.title);
        for (name, value) in &step.parameters {
            _ = writeln!(script, "{name} = {value};");
        }

        let operator = match feature.operation {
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
        "# Millimetres. The tree is at the end, and the solid is `result`.\n\
         import cadquery as cq\n",
    );
    let mut part = String::new();
    for (i, feature) in features.iter().enumerate() {
        let step = Step::new(i, feature);
        _ = writeln!(script, "\n# {}", step.title);
        for (name, value) in &step.parameters {
            _ = writeln!(script, "{name} = {value}");
        }

        let method = match feature.operation {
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
                let rings = match profile.as_circle() {
                    Some(circle) => {
                        format!("disc({})", named("diameter", number(circle.radius * 2.0)))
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
            // A disc is written about its centre, and any other profile about the view's origin.
            let centre = profile
                .as_circle()
                .map_or(V2::zeros(), |circle| circle.centre);
            frame.lift(centre) + frame.eye() * *from
        }
        Body::Lathe { axis, .. } => axis.origin,
    }
}

/// Turned profiles are written as distance from the axis and then height, which mirrors them.
fn rings(profile: &Profile, turned: bool) -> String {
    let placed = |at: V2| if turned { at.yx() } else { at };
    let station = |Station { point, tangent }| {
        let numbers = [placed(point.xy()), placed(tangent.xy())];
        list(numbers.iter().flatten().map(|&value| number(value)))
    };
    let corner = |Side {
                      from,
                      bulge,
                      spline,
                      ..
                  }| {
        let numbers = if turned {
            [from.y.max(0.0), from.x, -bulge]
        } else {
            [from.x, from.y, bulge]
        };
        let course = spline.map(|spline| list(spline.stations().map(station)));
        list(numbers.into_iter().map(number).chain(course))
    };
    let ring = |sides: Vec<Side>| list(sides.into_iter().map(corner));
    list(profile.rings().into_iter().map(ring))
}

fn number(value: f64) -> String {
    /// Closer than this to a round number, a value is that number; CAD kernels cannot tell them
    /// apart.
    const SAME: f64 = 5e-8;
    // Adding zero turns a negative zero into a plain one.
    let rounded = |steps: f64| (value * steps).round() / steps + 0.0;
    let round = rounded(1e4);
    let written = if (round - value).abs() < SAME {
        round
    } else {
        rounded(1e9)
    };
    written.to_string()
}

fn vector(vector: V3) -> String {
    list(vector.iter().map(|&value| number(value)))
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}
